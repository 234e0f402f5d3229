% Definite clause grammars.

:- meta_predicate((phrase(//, ?), phrase(//, ?, ?), call_dcg(//, ?, ?))).

phrase(Body, List) :- phrase(Body, List, []).
phrase(Body, List, Rest) :- must_be(nonvar, Body), '$list_start'(List), '$list_start'(Rest), call_dcg(Body, List, Rest).

call_dcg(Qualified, State, Last) :-
    strip_module(Qualified, M, Body),
    ( ( string(Body) ; Body == [] ) -> true ; must_be(callable, Body) ),
    '$translate'(Body, Start, End, Goal),
    Start = State, End = Last,
    '$call_in'(M, Goal).

'$list_start'(List) :- ( var(List) -> true ; List = [] -> true ; List = [_|_] -> true ; '$error'(type_error(list, List)) ).

dcg_translate_rule(Rule, Clause) :- '$translate_rule'(Rule, Clause).

'$translate_rule'((Left --> Body), (Head :- Goal)) :-
    (   nonvar(Left), Left = (Name, Pushback)
    ->  '$nonterminal'(Name, Start, End, Head),
        '$translate'(Body, Start, Middle, First),
        '$terminals'(Pushback, End, Middle, Second),
        Goal = (First, Second)
    ;   '$nonterminal'(Left, Start, End, Head),
        '$translate'(Body, Start, End, Goal)
    ).

'$translate'(Variable, Start, End, phrase(Variable, Start, End)) :- var(Variable), !.
'$translate'((A, B), Start, End, (X, Y)) :- !, '$translate'(A, Start, Middle, X), '$translate'(B, Middle, End, Y).
'$translate'((A -> B), Start, End, (X -> Y)) :- !, '$translate'(A, Start, Middle, X), '$translate'(B, Middle, End, Y).
'$translate'((A *-> B), Start, End, (X *-> Y)) :- !, '$translate'(A, Start, Middle, X), '$translate'(B, Middle, End, Y).
'$translate'((A ; B), Start, End, (X ; Y)) :- !, '$translate'(A, Start, End, X), '$translate'(B, Start, End, Y).
'$translate'('|'(A, B), Start, End, Goal) :- !, '$translate'((A ; B), Start, End, Goal).
'$translate'(\+ A, Start, End, (\+ X, Start = End)) :- !, '$translate'(A, Start, _, X).
'$translate'({Goal}, Start, End, (Goal, Start = End)) :- !.
'$translate'(!, Start, End, (!, Start = End)) :- !.
'$translate'([], Start, End, Start = End) :- !.
'$translate'(M:Body, Start, End, M:Goal) :- !, '$translate'(Body, Start, End, Goal).
'$translate'(String, Start, End, Goal) :- string(String), !, '$terminals'(String, Start, End, Goal).
'$translate'([X|Xs], Start, End, Goal) :- !, '$terminals'([X|Xs], Start, End, Goal).
'$translate'(Name, Start, End, Goal) :- '$nonterminal'(Name, Start, End, Goal).

'$terminals'(Given, Start, End, Start = List) :-
    ( string(Given) -> atom_codes(Given, Terminals) ; must_be(list, Given), Terminals = Given ),
    append(Terminals, End, List).

'$nonterminal'(Qualified, Start, End, M:Goal) :- nonvar(Qualified), Qualified = M:Name, !, '$nonterminal'(Name, Start, End, Goal).
'$nonterminal'(Name, Start, End, Goal) :-
    must_be(callable, Name),
    Name =.. Parts, append(Parts, [Start, End], All), Goal =.. All.
