% Numbers, and chance.

% succ/2 hands its rarer cases over.
'$succ'(Before, After) :-
    (   nonvar(Before) -> must_be(nonneg, Before), ( var(After) -> true ; must_be(nonneg, After) ), After is Before + 1
    ;   must_be(nonneg, After), After > 0, Before is After - 1
    ).

plus(X, Y, Sum) :- ( var(Sum) -> Sum is X + Y ; var(Y) -> Y is Sum - X ; X is Sum - Y ).
random(X) :- X is random_float.
random_between(Low, High, X) :- High >= Low, X is Low + random(High - Low + 1).
random_member(X, List) :- length(List, Length), random_between(1, Length, Index), nth1(Index, List, X).
random_permutation(List, Shuffled) :- map_list_to_pairs('$random_key', List, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Shuffled).
set_random(seed(Seed)) :- ( Seed == random -> get_time(Now), Number is truncate(Now * 1000000) ; Number = Seed ), '$seed'(Number).

'$random_key'(_, Key) :- Key is random_float.

divmod(X, Y, Quotient, Remainder) :- Quotient is X div Y, Remainder is X mod Y.

random(Low, High, X) :- ( integer(Low), integer(High) -> X is Low + random(High - Low) ; X is Low + (High - Low) * random_float ).
random_select(X, List, Rest) :- length(List, Length), random_between(1, Length, Index), nth1(Index, List, X, Rest).
randseq(Count, Most, List) :- numlist(1, Most, All), random_permutation(All, Shuffled), length(List, Count), append(List, _, Shuffled).
randset(Count, Most, Set) :- randseq(Count, Most, List), sort(List, Set).
maybe :- maybe(0.5).
maybe(Chance) :- random_float < Chance.
