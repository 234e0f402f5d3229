:- set_prolog_flag(double_quotes, codes).
:- dynamic(logged/1).

log(X) :- assertz(logged(X)).
logs(Goal, Log) :- retractall(logged(_)), ( call(Goal) -> true ; log(failed) ), findall(X, logged(X), Log).

domain(X, Values) :- put_attr(Y, user, Values), X = Y.
attr_unify_hook(Values, Y) :-
    (   get_attr(Y, user, Others) -> intersection(Values, Others, Common), ( Common = [One] -> Y = One ; Common \== [], put_attr(Y, user, Common) )
    ;   var(Y) -> put_attr(Y, user, Values)
    ;   memberchk(Y, Values)
    ).

first(a, 1) :- !.
first(_, 2).
guarded(a, Y, big) :- Y > 3, !.
guarded(_, _, small).
branch(X, R) :- ( X = a -> R = then ; R = else ).
negated(X) :- \+ X = a.
differs(X, R) :- ( X \= a -> R = yes ; R = no ).
after_call(X, Y, R) :- log(before), X = a, ( var(Y) -> R = unbound ; R is Y + 1 ), log(after).
then_fails(X) :- member(X, [1, 2, 3]), X > 2.
cut_twice(X, Y) :- !, X = a, !, log(Y).

case((dif(X, Y), member(X, [a, b]), member(Y, [a, b]))).
case((dif(f(X, Y), f(1, 2)), member(X-Y, [1-2, 1-3, 0-2]))).
case((dif(X, Y), X = Z, Y = Z)).
case((dif(X, f(Y)), X = f(Z), Z = 1, member(Y, [1, 2]))).
case((dif(a, a) ; dif(a, b))).
case((dif(X, a), first(X, _), X = b)).
case((dif(X, a), branch(X, _), negated(X), differs(X, _), X = c)).
case((freeze(X, Y = 5), guarded(X, Y, _))).
case((freeze(X, member(Y, [1, 2, 7, 8])), guarded(X, Y, _))).
case((freeze(X, member(Y, [1, 2])), after_call(X, Y, _))).
case(logs((freeze(X, log(X)), then_fails(X)), _)).
case(logs((freeze(X, member(Y, [1, 2])), cut_twice(X, Y), fail), _)).
case(logs((freeze(X, log(1)), freeze(Y, log(2)), freeze(X, log(3)), f(Y, X) = f(a, b)), _)).
case(logs((freeze(X, log(x)), freeze(Y, log(y)), X = Y, log(joined), Y = 1), _)).
case(logs((when(ground(X + Y), log(X + Y)), X = 1, log(half), Y = 2), _)).
case(logs((when((nonvar(X) ; nonvar(Y)), log(once)), X = 1, Y = 2), _)).
case(logs((when(?=(X, Y), log(decided)), X = f(A), Y = f(B), log(open), A = B, B = 1), _)).
case(when(odd(_), true)).
case((freeze(X, throw(woken)), catch(X = 1, woken, true), del_attrs(X))).
case((domain(X, [a, b, c]), domain(Y, [c, d]), X = Y)).
case((domain(X, [a, b]), member(X, [c, b, a]))).
case((put_attr(X, m, 1), put_attr(X, n, 2), (put_attr(X, m, 3), fail ; get_attrs(X, _)), del_attr(X, m), attvar(X), del_attr(X, n), \+ attvar(X))).
case(findall(Y, (dif(X, a), copy_term(X, Y), member(Y, [a, b])), _)).
case(findall(Y, (findall(X, dif(X, a), [Y]), member(Y, [a, b])), _)).
case(findall(Y, (dif(X, a), copy_term_nat(X, Y), member(Y, [a, b])), _)).
case(findall(Y-Goals, (dif(X, a), copy_term(X, Y, Goals)), _)).
case(unifiable(f(X, b), f(a, _), [_, X = _])).
case(findall(N, (length(L, 20000), maplist(dif(a), L), garbage_collect, maplist(=(b), L), length(L, N)), _)).
case(findall(X, (length(L, 3), maplist(dif(a), L), numlist(1, 100000, _), garbage_collect, last(L, X), member(X, [a, b])), _)).

case((T = f(1), (setarg(1, T, 2), fail ; arg(1, T, _)), setarg(1, T, g(_)))).
case((T = f(0), (between(1, 3, I), arg(1, T, Old), nb_setarg(1, T, s(I, Old)), fail ; garbage_collect))).
case((duplicate_term(f(0), T), forall(between(1, 3, I), setarg(1, T, I)), \+ setarg(2, T, x))).
case((b_setval(v, 1), (b_setval(v, 2), fail ; b_getval(v, _)), b_setval(v, f(X)), X = 1, garbage_collect, b_getval(v, _))).
case((nb_setval(w, 1), b_setval(w, 2), nb_getval(w, _), nb_current(w, _))).
case(b_getval(nothing, _)).
case(findall(V, (recorda(k, 1, R), recordz(k, 2), recorda(k, 0), erase(R), recorded(k, V)), _)).
case(findall(T, (recordz(key(1), f(_), R), recorded(key(2), _), instance(R, T)), _)).
case(findall(H-B, (assertz((made(X) :- X > 1), R), clause(H, B, R), erase(R), \+ made(2)), _)).
case(catch(call_with_time_limit(0.02, (repeat, fail)), time_limit_exceeded, true)).
case(call_with_time_limit(5, member(_, [1, 2]))).
case((call_with_inference_limit((repeat, fail), 1000, _), call_with_inference_limit(true, 1000, _))).
