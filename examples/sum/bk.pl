% The sum of a list, in Popper's format. No example is the sum of another's tail.
head([H|_], H).
tail([_|T], T).
empty([]).
zero(0).
one(1).
add(A, B, C) :- C is A + B.
