% The comparisons of library(clpfd), as backgrounds use them for arithmetic in
% both directions. There are no domains, so nothing is narrowed or labelled.

:- op(700, xfx, [#=, #\=, #<, #>, #=<, #>=]).

X #= Y :- term_variables(X-Y, Open), '$fd_equal'(Open, X, Y).
X #\= Y :- when(ground(X-Y), X =\= Y).
X #< Y :- when(ground(X-Y), X < Y).
X #> Y :- when(ground(X-Y), X > Y).
X #=< Y :- when(ground(X-Y), X =< Y).
X #>= Y :- when(ground(X-Y), X >= Y).

'$fd_equal'([], X, Y) :- X =:= Y.
'$fd_equal'([V], X, Y) :- !,
    (   '$fd_linear'(X-Y, Slope, Offset), Slope =\= 0
    ->  Offset mod Slope =:= 0, V is -Offset // Slope
    ;   freeze(V, X =:= Y)
    ).
'$fd_equal'([V, W|_], X, Y) :- when((nonvar(V) ; nonvar(W)), X #= Y).

% An expression in one variable is Slope times that, plus Offset.
'$fd_linear'(E, 1, 0) :- var(E), !.
'$fd_linear'(E, 0, Value) :- ground(E), !, Value is E.
'$fd_linear'(-E, S, O) :- '$fd_linear'(0-E, S, O).
'$fd_linear'(A+B, S, O) :- '$fd_linear'(A, SA, OA), '$fd_linear'(B, SB, OB), S is SA+SB, O is OA+OB.
'$fd_linear'(A-B, S, O) :- '$fd_linear'(A, SA, OA), '$fd_linear'(B, SB, OB), S is SA-SB, O is OA-OB.
'$fd_linear'(A*B, S, O) :- '$fd_linear'(A, SA, OA), '$fd_linear'(B, SB, OB), SA*SB =:= 0, S is SA*OB+SB*OA, O is OA*OB.
