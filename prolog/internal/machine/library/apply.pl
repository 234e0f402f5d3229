% Predicates that call a goal for the items of lists.

:- meta_predicate((
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?), maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?),
    foldl(3, ?, ?, ?), foldl(4, ?, ?, ?, ?), foldl(5, ?, ?, ?, ?, ?), foldl(6, ?, ?, ?, ?, ?, ?),
    scanl(3, ?, ?, ?), scanl(4, ?, ?, ?, ?), scanl(5, ?, ?, ?, ?, ?), scanl(6, ?, ?, ?, ?, ?, ?),
    include(1, ?, ?), exclude(1, ?, ?), partition(1, ?, ?, ?), partition(2, ?, ?, ?, ?), convlist(2, ?, ?), predsort(3, ?, ?),
    '>>'(?, 0), '>>'(?, :, ?), '>>'(?, :, ?, ?), '>>'(?, :, ?, ?, ?), '>>'(?, :, ?, ?, ?, ?), '>>'(?, :, ?, ?, ?, ?, ?), '>>'(?, :, ?, ?, ?, ?, ?, ?)
)).

maplist(Goal, As) :- '$map'(As, Goal).
maplist(Goal, As, Bs) :- '$map'(As, Bs, Goal).
maplist(Goal, As, Bs, Cs) :- '$map'(As, Bs, Cs, Goal).
maplist(Goal, As, Bs, Cs, Ds) :- '$map'(As, Bs, Cs, Ds, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es) :- '$map'(As, Bs, Cs, Ds, Es, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- '$map'(As, Bs, Cs, Ds, Es, Fs, Goal).

'$map'([], _).
'$map'([A|As], Goal) :- call(Goal, A), '$map'(As, Goal).
'$map'([], [], _).
'$map'([A|As], [B|Bs], Goal) :- call(Goal, A, B), '$map'(As, Bs, Goal).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), '$map'(As, Bs, Cs, Goal).
'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :- call(Goal, A, B, C, D), '$map'(As, Bs, Cs, Ds, Goal).
'$map'([], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :- call(Goal, A, B, C, D, E), '$map'(As, Bs, Cs, Ds, Es, Goal).
'$map'([], [], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :- call(Goal, A, B, C, D, E, F), '$map'(As, Bs, Cs, Ds, Es, Fs, Goal).

foldl(Goal, As, Start, End) :- '$fold'(As, Goal, Start, End).
foldl(Goal, As, Bs, Start, End) :- '$fold'(As, Bs, Goal, Start, End).
foldl(Goal, As, Bs, Cs, Start, End) :- '$fold'(As, Bs, Cs, Goal, Start, End).
foldl(Goal, As, Bs, Cs, Ds, Start, End) :- '$rows'([As, Bs, Cs, Ds], Rows), '$fold'(Rows, '$step_row'(Goal), Start, End).

'$fold'([], _, End, End).
'$fold'([A|As], Goal, Start, End) :- call(Goal, A, Start, Next), '$fold'(As, Goal, Next, End).
'$fold'([], [], _, End, End).
'$fold'([A|As], [B|Bs], Goal, Start, End) :- call(Goal, A, B, Start, Next), '$fold'(As, Bs, Goal, Next, End).
'$fold'([], [], [], _, End, End).
'$fold'([A|As], [B|Bs], [C|Cs], Goal, Start, End) :- call(Goal, A, B, C, Start, Next), '$fold'(As, Bs, Cs, Goal, Next, End).

scanl(Goal, List, Start, [Start|Values]) :- '$scan'(List, Goal, Start, Values).
scanl(Goal, As, Bs, Start, Values) :- '$rows'([As, Bs], Rows), scanl('$step_row'(Goal), Rows, Start, Values).
scanl(Goal, As, Bs, Cs, Start, Values) :- '$rows'([As, Bs, Cs], Rows), scanl('$step_row'(Goal), Rows, Start, Values).
scanl(Goal, As, Bs, Cs, Ds, Start, Values) :- '$rows'([As, Bs, Cs, Ds], Rows), scanl('$step_row'(Goal), Rows, Start, Values).

'$rows'([First|Columns], Rows) :- '$rows'(First, Columns, Rows).
'$rows'([], Columns, []) :- '$map'(Columns, =([])).
'$rows'([X|Xs], Columns, [[X|Row]|Rows]) :- '$map'(Columns, Row, Rests, '$uncons'), '$rows'(Xs, Rests, Rows).
'$uncons'([X|Xs], X, Xs).
'$step_row'(Goal, Row, Last, Next) :- append(Row, [Last, Next], Arguments), apply(Goal, Arguments).

'$scan'([], _, _, []).
'$scan'([X|Rest], Goal, Last, [Next|Values]) :- call(Goal, X, Last, Next), '$scan'(Rest, Goal, Next, Values).

include(Goal, List, Included) :- '$partition'(List, Goal, Included, _).
exclude(Goal, List, Excluded) :- '$partition'(List, Goal, _, Excluded).
partition(Goal, List, Included, Excluded) :- '$partition'(List, Goal, Included, Excluded).
partition(Goal, List, Less, Equal, Greater) :- '$partition'(List, Goal, Less, Equal, Greater).

'$partition'([], _, [], []).
'$partition'([X|Rest], Goal, Included, Excluded) :-
    (   call(Goal, X)
    ->  Included = [X|Others], '$partition'(Rest, Goal, Others, Excluded)
    ;   Excluded = [X|Others], '$partition'(Rest, Goal, Included, Others)
    ).

'$partition'([], _, [], [], []).
'$partition'([X|Rest], Goal, Less, Equal, Greater) :-
    call(Goal, X, Order),
    (   Order == (<) -> Less = [X|Others], '$partition'(Rest, Goal, Others, Equal, Greater)
    ;   Order == (=) -> Equal = [X|Others], '$partition'(Rest, Goal, Less, Others, Greater)
    ;   Order == (>), Greater = [X|Others], '$partition'(Rest, Goal, Less, Equal, Others)
    ).

convlist(Goal, List, Converted) :- '$convert'(List, Goal, Converted).

'$convert'([], _, []).
'$convert'([X|Rest], Goal, Converted) :-
    ( call(Goal, X, Y) -> Converted = [Y|Others] ; Converted = Others ),
    '$convert'(Rest, Goal, Others).

% A merge sort that drops the later of two items that compare as =.
predsort(Goal, List, Sorted) :-
    length(List, Length),
    (   Length < 2
    ->  Sorted = List
    ;   Half is Length // 2, length(Front, Half), append(Front, Back, List),
        predsort(Goal, Front, Xs), predsort(Goal, Back, Ys),
        '$merge'(Xs, Ys, Goal, Sorted)
    ).

'$merge'([], Ys, _, Ys) :- !.
'$merge'(Xs, [], _, Xs) :- !.
'$merge'([X|Xs], [Y|Ys], Goal, Merged) :-
    call(Goal, Order, X, Y), !,
    (   Order == (<) -> Merged = [X|Rest], '$merge'(Xs, [Y|Ys], Goal, Rest)
    ;   Order == (>) -> Merged = [Y|Rest], '$merge'([X|Xs], Ys, Goal, Rest)
    ;   Order == (=), '$merge'([X|Xs], Ys, Goal, Merged)
    ).

% Lambdas: Free/[X, Y]>>Goal. All variables but those of Free are renamed at each call.

'>>'(Parameters, Goal) :- '$lambda'(Parameters, Goal, []).
'>>'(Parameters, Goal, A) :- '$lambda'(Parameters, Goal, [A]).
'>>'(Parameters, Goal, A, B) :- '$lambda'(Parameters, Goal, [A, B]).
'>>'(Parameters, Goal, A, B, C) :- '$lambda'(Parameters, Goal, [A, B, C]).
'>>'(Parameters, Goal, A, B, C, D) :- '$lambda'(Parameters, Goal, [A, B, C, D]).
'>>'(Parameters, Goal, A, B, C, D, E) :- '$lambda'(Parameters, Goal, [A, B, C, D, E]).
'>>'(Parameters, Goal, A, B, C, D, E, F) :- '$lambda'(Parameters, Goal, [A, B, C, D, E, F]).

'$lambda'(Head, Goal, Arguments) :-
    ( nonvar(Head), Head = Free/Parameters -> true ; Parameters = Head ),
    copy_term_nat(Free/Parameters/Goal, Free/Own/Body),
    '$bind_parameters'(Own, Arguments, Extra),
    ( Extra == [] -> call(Body) ; apply(Body, Extra) ).

'$bind_parameters'([Parameter|Parameters], [Argument|Arguments], Extra) :- !,
    Parameter = Argument,
    '$bind_parameters'(Parameters, Arguments, Extra).
'$bind_parameters'(_, Extra, Extra).
