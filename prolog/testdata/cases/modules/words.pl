:- module(words, [area/2, shout/1, all_short/1, asks_user/1, pairs/1]).
:- use_module(shapes, [each/2]).
:- table helper/2.

area(_, words).
helper(X, Y) :- helper(Y, X).
helper(a, b).
shout(X) :- helper(b, X).
short(X) :- atom_length(X, 1).
all_short(List) :- each(short, List), include([X]>>short(X), List, List), Goal = (short(a), short(b)), call(Goal).
asks_user(X) :- from_user(X).
pairs(Xs) :- setof(X, Y^helper(X, Y), Xs).
