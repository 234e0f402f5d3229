:- module(shapes, [area/2, each/2, remember/1, remembered/1, op(700, xfx, fits), (fits)/2, word//1, where/2]).
:- meta_predicate((each(1, ?), where(:, -))).
:- dynamic(fact/1).

area(square(S), A) :- helper(S, A).
helper(S, A) :- A is S * S.
A fits B :- maplist(helper, [A], [Square]), Square =< B.
each(Goal, List) :- forall(member(X, List), call(Goal, X)).
remember(X) :- assertz(fact(X)).
remembered(All) :- findall(X, fact(X), All).
word(W) --> letter(W).
letter(W) --> [W].
where(Module:_, Module).
