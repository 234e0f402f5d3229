% => rules, determinism, and expansion.
:- discontiguous(case/1).
:- style_check(-singleton).

size([], N) => N = 0.
size([_|T], N) => size(T, M), N is M + 1.
kind(X, K), integer(X), X < 0 => K = negative.
kind(X, K), member(X, [1, 2]) => K = small.
kind(f(X, X), K) => K = twins.
kind(f(g(1.5), _), K) => K = deep.
kind(_, K) => K = other.

one(1).
two(1). two(2).
sure(X) :- $one(X).
unsure(X) :- $two(X).
rest(X) :- two(_), $, member(X, [1, 2]), X > 1.
outcome(Goal, How) :- catch(( call(Goal), How = fine ), error(determinism_error(_, _, How, _), _), true).

always(X, Y) :- ( true -> outcome(Y, X) ; two(X) ).

term_expansion(twice(Fact), [Fact, Fact]).
term_expansion(nothing, []).
goal_expansion(square(X, Y), Y is X * X).
goal_expansion(loops(X), ( loops(X), true )).

twice(doubled(a)).
nothing.
squares(L) :- findall(Y, ( member(X, [1, 2]), ( square(X, Y) -> true ; fail ) ), L).
loops(1).
looping(X) :- loops(X).

case(size([a, b], _)).
case(catch(size(_, _), error(existence_error(matching_rule, _), _), true)).
case((member(X, [-1, 2, f(A, A), f(A, _), f(g(1.5), 1), f(g(_), 1)]), kind(X, _))).
case((member(Goal, [sure(_), sure(2), unsure(_), unsure(2), rest(2), rest(1)]), outcome(Goal, _))).
case((doubled(_), \+ catch(nothing, _, fail))).
case((squares(_), looping(_))).
case((expand_term(twice(a), _), expand_goal((a, square(2, _)), _))).
case(always(_, true)).
