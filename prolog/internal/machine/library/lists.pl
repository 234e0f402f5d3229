% Lists, pairs and ordered sets.

:- meta_predicate((max_member(2, -, +), min_member(2, -, +), map_list_to_pairs(2, +, -))).

append([], List, List).
append([X|Front], Back, [X|List]) :- append(Front, Back, List).

append([], []).
append([First|Lists], List) :- append(First, Rest, List), append(Lists, Rest).

prefix(Part, Whole) :- append(Part, _, Whole).
member(X, [First|Rest]) :- '$member'(Rest, X, First).
memberchk(X, [First|Rest]) :- ( X = First -> true ; memberchk(X, Rest) ).

reverse(List, Reversed) :- '$reverse'(List, [], Reversed).

'$reverse'([], Reversed, Reversed).
'$reverse'([X|Rest], Seen, Reversed) :- '$reverse'(Rest, [X|Seen], Reversed).

nth0(Index, List, Item) :- '$nth'(0, Index, List, Item).
nth1(Index, List, Item) :- '$nth'(1, Index, List, Item).
nth0(Index, List, Item, Rest) :- '$nth'(0, Index, List, Item, Rest).
nth1(Index, List, Item, Rest) :- '$nth'(1, Index, List, Item, Rest).

'$nth'(Base, Index, List, Item) :- var(Index), !, List = [First|Rest], '$positions'(Rest, First, Item, Base, Index).
'$nth'(Base, Index, List, Item) :- must_be(nonneg, Index), Skip is Index - Base, Skip >= 0, '$at'(Skip, List, Item).

'$positions'(_, Item, Item, Index, Index).
'$positions'([Next|Rest], _, Item, Here, Index) :- There is Here + 1, '$positions'(Rest, Next, Item, There, Index).

'$at'(Skip, [First|Rest], Item) :- ( Skip =:= 0 -> Item = First ; Left is Skip - 1, '$at'(Left, Rest, Item) ).

'$nth'(Base, Index, List, Item, Rest) :-
    (   var(Index)
    ->  append(Front, [Item|Back], List), length(Front, Skip), Index is Skip + Base
    ;   must_be(nonneg, Index), Skip is Index - Base, Skip >= 0, length(Front, Skip), append(Front, [Item|Back], List)
    ),
    append(Front, Back, Rest).

last([First|Rest], Last) :- '$last'(Rest, First, Last).

'$last'([], Last, Last).
'$last'([Next|Rest], _, Last) :- '$last'(Rest, Next, Last).

nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Rest]) :- nextto(X, Y, Rest).

select(X, [First|Tail], Rest) :- '$select'(Tail, First, X, Rest).

'$select'(Tail, X, X, Tail).
'$select'([Next|Tail], First, X, [First|Rest]) :- '$select'(Tail, Next, X, Rest).

selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.
selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [First|Xs], Y, [First|Ys]) :- select(X, Xs, Y, Ys).

proper_length(List, Length) :- is_list(List), length(List, Length).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

permutation(List, Permuted) :-
    ( is_list(Permuted) -> same_length(Permuted, List) ; same_length(List, Permuted) ),
    '$permute'(Permuted, List).

'$permute'([], []).
'$permute'([First|Permuted], List) :- select(First, List, Rest), '$permute'(Permuted, Rest).

delete([], _, []).
delete([First|Rest], X, Kept) :- ( First \= X -> Kept = [First|Others] ; Kept = Others ), delete(Rest, X, Others).

subtract([], _, []).
subtract([X|Rest], Unwanted, Kept) :-
    ( memberchk(X, Unwanted) -> Kept = Others ; Kept = [X|Others] ),
    subtract(Rest, Unwanted, Others).

intersection([], _, []).
intersection([X|Rest], Wanted, Kept) :-
    ( memberchk(X, Wanted) -> Kept = [X|Others] ; Kept = Others ),
    intersection(Rest, Wanted, Others).

union(Xs, Ys, Union) :- subtract(Xs, Ys, Own), append(Own, Ys, Union).

subset([], _).
subset([X|Rest], Set) :- memberchk(X, Set), subset(Rest, Set).

list_to_set(List, Set) :-
    must_be(list, List),
    '$numbered'(List, 0, Numbered),
    sort(1, @<, Numbered, Firsts),
    sort(2, @<, Firsts, InOrder),
    pairs_keys(InOrder, Set).

'$numbered'([], _, []).
'$numbered'([X|Rest], N, [X-N|Numbered]) :- Next is N + 1, '$numbered'(Rest, Next, Numbered).

is_set(List) :- is_list(List), sort(List, Sorted), same_length(List, Sorted).

flatten(Nested, Flat) :- '$flatten'(Nested, Found, []), Flat = Found.

'$flatten'(Variable, [Variable|Tail], Tail) :- var(Variable), !.
'$flatten'([], Tail, Tail) :- !.
'$flatten'([First|Rest], Flat, Tail) :- !, '$flatten'(First, Flat, Middle), '$flatten'(Rest, Middle, Tail).
'$flatten'(Item, [Item|Tail], Tail).

numlist(Low, High, List) :- must_be(integer, Low), must_be(integer, High), Low =< High, '$numlist'(Low, High, List).

'$numlist'(Low, High, [Low|Rest]) :- ( Low =:= High -> Rest = [] ; Next is Low + 1, '$numlist'(Next, High, Rest) ).

sum_list(List, Sum) :- '$sum'(List, 0, Sum).
sumlist(List, Sum) :- '$sum'(List, 0, Sum).
max_list([First|Rest], Max) :- '$fold'(Rest, '$larger', First, Max).
min_list([First|Rest], Min) :- '$fold'(Rest, '$smaller', First, Min).

'$sum'([], Sum, Sum).
'$sum'([X|Rest], Partial, Sum) :- Next is Partial + X, '$sum'(Rest, Next, Sum).

'$larger'(X, Y, Z) :- Z is max(Y, X).
'$smaller'(X, Y, Z) :- Z is min(Y, X).

max_member(Max, List) :- sort(0, @>=, List, [Max|_]).
min_member(Min, List) :- msort(List, [Min|_]).
max_member(AtMost, Max, [First|Rest]) :- '$fold'(Rest, '$later'(AtMost), First, Max).
min_member(AtMost, Min, [First|Rest]) :- '$fold'(Rest, '$earlier'(AtMost), First, Min).

'$later'(AtMost, X, Best, New) :- ( call(AtMost, X, Best) -> New = Best ; New = X ).
'$earlier'(AtMost, X, Best, New) :- ( call(AtMost, Best, X) -> New = Best ; New = X ).

subseq([], [], []).
subseq([X|Xs], Part, [X|Rest]) :- subseq(Xs, Part, Rest).
subseq([X|Xs], [X|Part], Rest) :- subseq(Xs, Part, Rest).

clumped([], []).
clumped([X|Rest], [X-Count|Counts]) :- '$run'(Rest, X, 1, Count, Others), clumped(Others, Counts).

'$run'([Y|Rest], X, Seen, Count, Others) :- X == Y, !, Next is Seen + 1, '$run'(Rest, X, Next, Count, Others).
'$run'(Others, _, Count, Count, Others).

% Pairs

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Swapped, Values, Keys),
    keysort(Swapped, Transposed).

map_list_to_pairs(Goal, Values, Pairs) :- maplist(Goal, Values, Keys), pairs_keys_values(Pairs, Keys, Values).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$same_key'(Pairs, Key, Values, Others),
    group_pairs_by_key(Others, Groups).

'$same_key'([Next-Value|Pairs], Key, [Value|Values], Others) :- Key == Next, !, '$same_key'(Pairs, Key, Values, Others).
'$same_key'(Others, _, [], Others).

% Ordered sets

list_to_ord_set(List, Set) :- sort(List, Set).
is_ordset(List) :- is_list(List), sort(List, Sorted), List == Sorted.
ord_empty([]).
ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).
ord_union(Xs, Ys, Union) :- append(Xs, Ys, All), sort(All, Union).
ord_union(Xs, Ys, Union, New) :- ord_union(Xs, Ys, Union), ord_subtract(Ys, Xs, New).
ord_add_element(Set, X, Larger) :- sort([X|Set], Larger).
ord_seteq(Xs, Ys) :- Xs == Ys.
ord_intersect(Xs, Ys, Common) :- ord_intersection(Xs, Ys, Common).
ord_intersection(Sets, Common) :- ( Sets = [First|Rest] -> '$fold'(Rest, '$common', First, Common) ; Common = [] ).
ord_intersection(Xs, Ys, Common, Own) :- '$ord_split'(Ys, Xs, Found, Rest), Common = Found, Own = Rest.
ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).
ord_subtract(Xs, Ys, Own) :- '$ord_split'(Xs, Ys, _, Found), Own = Found.
ord_intersection(Xs, Ys, Common) :- '$ord_split'(Xs, Ys, Found, _), Common = Found.
ord_symdiff(Xs, Ys, Either) :- ord_subtract(Xs, Ys, Left), ord_subtract(Ys, Xs, Right), ord_union(Left, Right, Either).
ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).
ord_intersect(Xs, Ys) :- \+ ord_disjoint(Xs, Ys).
ord_selectchk(X, Set, Rest) :- ord_memberchk(X, Set), ord_del_element(Set, X, Rest).
ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
ord_memberchk(X, [First|Rest]) :- ( First @< X -> ord_memberchk(X, Rest) ; First == X ).

'$common'(Xs, Ys, Common) :- ord_intersection(Xs, Ys, Common).

% '$ord_split'(+Xs, +Ys, -Common, -Own): the Xs that are among the Ys, and the others.
'$ord_split'([], _, [], []).
'$ord_split'([X|Xs], Set, Common, Own) :-
    (   Set = [Y|Ys], Y @< X -> '$ord_split'([X|Xs], Ys, Common, Own)
    ;   Set = [Y|Ys], Y == X -> Common = [X|Rest], '$ord_split'(Xs, Ys, Rest, Own)
    ;   Own = [X|Rest], '$ord_split'(Xs, Set, Common, Rest)
    ).
