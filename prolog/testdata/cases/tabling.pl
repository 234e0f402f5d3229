:- table left/2, right/2, double/2, even/1, odd/1, fib/2, sum//0.
:- table shortest(_, _, min), longest(_, max), route(_, _, lattice(shorter/3)), total(_, sum).
:- table unreached/1, thrower/1, caught/1, general/2, same/2, counted/1.
:- dynamic link/1 as incremental.
:- table linked/1 as incremental.

edge(a, b, 1). edge(b, c, 2). edge(c, a, 3). edge(a, c, 7). edge(c, d, 1). edge(e, e, 1).
edge(X, Y) :- edge(X, Y, _).

left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).
double(X, Y) :- ( double(X, Z), double(Z, Y) ; edge(X, Y) ).

even(0).
even(N) :- odd(M), M < 9, N is M + 1.
odd(N) :- even(M), N is M + 1.

fib(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y ).

sum --> sum, [+], [n].
sum --> [n].

shortest(X, Y, D) :- edge(X, Y, D).
shortest(X, Y, D) :- shortest(X, Z, A), edge(Z, Y, B), D is A + B.
longest(X, D) :- edge(X, _, D).
total(X, D) :- edge(X, _, D).
route(X, Y, [X, Y]) :- edge(X, Y).
route(X, Y, Path) :- route(X, Z, Front), edge(Z, Y), append(Front, [Y], Path).
shorter(A, B, C) :- length(A, X), length(B, Y), ( X =< Y -> C = A ; C = B ).

unreached(X) :- member(X, [a, b, c, d, e]), \+ left(a, X).
counted(N) :- findall(Y, right(b, Y), All), length(All, N).
thrower(X) :- thrower(Y), X is Y + 1, ( X > 3 -> throw(enough) ; true ).
thrower(0).
caught(X) :- catch(( caught(Y), integer(Y), X is Y + 1, ( X > 2 -> throw(stop) ; true ) ), stop, X = stopped).
caught(0).
general(X, f(X, _)).
general(X, f(X, _)).
general(1.5, 100000000000000000000).
same(X, X) :- member(X, [a, b, c, d]).
same(X, Y) :- edge(P, X), same(P, Q), edge(Q, Y).
link(1).
linked(X) :- link(X).

case(setof(Y, left(a, Y), _)).
case(setof(X-Y, left(X, Y), _)).
case((setof(X-Y, left(X, Y), All), setof(X-Y, right(X, Y), All), setof(X-Y, double(X, Y), All))).
case(setof(Y, right(c, Y), _)).
case((left(a, d), \+ left(d, _), double(e, e))).
case((setof(N, even(N), _), setof(N, odd(N), _))).
case(fib(200, _)).
case((phrase(sum, [n, +, n, +, n]), \+ phrase(sum, [n, +]))).
case(setof(Y-D, shortest(a, Y, D), _)).
case((longest(a, _), total(c, _), route(b, d, _))).
case((setof(X, unreached(X), _), counted(_))).
case((catch(thrower(_), Ball, true), catch(thrower(_), Ball, true))).
case(setof(X, caught(X), _)).
case((aggregate_all(count, general(_, _), _), general(1.5, 100000000000000000000))).
case(setof(X-Y, same(X, Y), _)).
case((findall(X, linked(X), _), assertz(link(2)), setof(X, linked(X), _))).
case((abolish_all_tables, once(left(b, d)), predicate_property(left(_, _), tabled))).
