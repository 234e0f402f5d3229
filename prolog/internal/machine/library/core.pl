% The part of the ISO core that is written in Prolog.

:- meta_predicate((
    call(0), call(1, ?), call(2, ?, ?), call(3, ?, ?, ?), call(4, ?, ?, ?, ?), call(5, ?, ?, ?, ?, ?), call(6, ?, ?, ?, ?, ?, ?),
    call(7, ?, ?, ?, ?, ?, ?, ?), call(8, ?, ?, ?, ?, ?, ?, ?, ?), call(9, ?, ?, ?, ?, ?, ?, ?, ?, ?), call(:, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?),
    \+ 0, once(0), catch(0, ?, 0), findall(?, 0, -), bagof(?, ^, -), setof(?, ^, -),
    assertz(:), asserta(:), assertz(:, -), asserta(:, -), retract(:), retractall(:), abolish(:), clause(:, ?), clause(:, ?, ?),
    current_predicate(:), dynamic(:), discontiguous(:), multifile(:), meta_predicate(:), initialization(0), strip_module(:, -, -)
)).

% Control. The compiler and call/1 know these constructs themselves; the clauses
% reserve their names.

(A, B) :- call((A, B)).
(A ; B) :- call((A ; B)).
(A -> B) :- call((A -> B)).
(A *-> B) :- call((A *-> B)).
\+ Goal :- \+ call(Goal).
once(Goal) :- call(Goal), !.
halt :- halt(0).

% '$interpret'(+Body, +Module, +Cut): Cut is how many choices a cut leaves.
'$interpret'((A, B), M, Cut) :- !, '$interpret'(A, M, Cut), '$interpret'(B, M, Cut).
'$interpret'((A ; B), M, Cut) :- !, '$either'(A, B, M, Cut).
'$interpret'((If -> Then), M, Cut) :- !, '$call_in'(M, If), !, '$interpret'(Then, M, Cut).
'$interpret'((If *-> Then), M, Cut) :- !, '$call_in'(M, If), '$interpret'(Then, M, Cut).
'$interpret'(!, _, Cut) :- !, '$cut'(Cut).
'$interpret'(Goal, M, _) :- '$call_in'(M, Goal).

'$either'((If -> Then), Else, M, Cut) :- !, ( '$call_in'(M, If) -> '$interpret'(Then, M, Cut) ; '$interpret'(Else, M, Cut) ).
'$either'((If *-> Then), Else, M, Cut) :- !, ( '$call_in'(M, If) *-> '$interpret'(Then, M, Cut) ; '$interpret'(Else, M, Cut) ).
'$either'(A, B, M, Cut) :- ( '$interpret'(A, M, Cut) ; '$interpret'(B, M, Cut) ).

% What Machine.callWithin calls.
'$outcome'(arg(N, Term, Argument), true) :- call(arg(N, Term, Argument)).
'$outcome'(A \= B, Outcome) :- ( \+ A = B -> Outcome = true ; Outcome = false ).

'$member'(X, [First|Rest]) :- '$member'(Rest, X, First).

'$member'(_, X, X).
'$member'([Next|Rest], X, _) :- '$member'(Rest, X, Next).

'$error'(Formal) :- throw(error(Formal, _)).

% Unification

unify_with_occurs_check(X, X) :- acyclic_term(X).

subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before),
            General = Specific,
            term_variables(Before, After),
            Before == After
          ).

% Terms

length(List, Length) :-
    '$measure'(List, Known, Tail),
    (   nonvar(Length), \+ integer(Length) -> '$error'(type_error(integer, Length))
    ;   nonvar(Length), Length < 0 -> '$error'(domain_error(not_less_than_zero, Length))
    ;   Tail == [] -> Length = Known
    ;   nonvar(Tail) -> '$error'(type_error(list, List))
    ;   Tail == Length -> '$error'(resource_error(memory))
    ;   var(Length) -> '$lengths'(Tail, Known, Length)
    ;   Missing is Length - Known, Missing >= 0, '$new_list'(Missing, Tail)
    ).

'$lengths'([], Length, Length).
'$lengths'([_|Tail], Known, Length) :- Next is Known + 1, '$lengths'(Tail, Next, Length).

numbervars(Term, Start, End) :- term_variables(Term, Variables), '$number'(Variables, Start, End).

'$number'([], End, End).
'$number'([Variable|Variables], N, End) :- del_attrs(Variable), Variable = '$VAR'(N), Next is N + 1, '$number'(Variables, Next, End).

% All solutions

findall(Template, Goal, List) :-
    '$open_bag'(List, Bag),
    (   call(Goal), '$add_to_bag'(Bag, Template)
    ;   '$close_bag'(Bag, List)
    ).

bagof(Template, Quantified, List) :-
    '$partial_list'(List),
    '$strip_carets'(Quantified, Goal, Template, Bound),
    term_variables(Bound, Hidden),
    term_variables(Hidden-Goal, All),
    append(Hidden, Free, All),
    (   Free == []
    ->  findall(Template, Goal, List), List \== []
    ;   findall(Free-Template, Goal, Pairs),
        '$share_variants'(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        '$member'(Free-List, Groups)
    ).

setof(Template, Goal, Set) :- '$partial_list'(Set), bagof(Template, Goal, List), sort(List, Set).

'$partial_list'(List) :-
    '$measure'(List, _, Tail),
    ( var(Tail) -> true ; Tail == [] -> true ; '$error'(type_error(list, List)) ).

'$strip_carets'(Goal, Goal, Bound, Bound) :- var(Goal), !.
'$strip_carets'(M:Inner, M:Goal, Bound0, Bound) :- !, '$strip_carets'(Inner, Goal, Bound0, Bound).
'$strip_carets'(Variable^Inner, Goal, Bound0, Bound) :- !, '$strip_carets'(Inner, Goal, Variable-Bound0, Bound).
'$strip_carets'(Goal, Goal, Bound, Bound).

% The n-th variable of every key becomes the same, so variant keys become equal.
'$share_variants'([], _).
'$share_variants'([Key-_|Pairs], Shared) :-
    term_variables(Key, Variables),
    append(Variables, _, Shared),
    '$share_variants'(Pairs, Shared).

% The database

current_predicate(Qualified) :-
    strip_module(Qualified, Context, Indicator),
    (   subsumes_term(_:_, Indicator) -> Indicator = M:Name/Arity, current_module(M)
    ;   subsumes_term((_:_)/_, Indicator) -> Indicator = (M:Name)/Arity, ( var(M) -> current_module(M) ; true )
    ;   Indicator = Name/Arity, ( var(Name) ; atom(Name) ), ( var(Arity) ; integer(Arity) ) -> M = Context
    ;   '$error'(type_error(predicate_indicator, Indicator))
    ),
    '$head'(M, Name, Arity, Head),
    '$predicate'(M:Head, Kind, _),
    Kind \== core, Kind \== library.

'$head'(M, Name, Arity, Head) :-
    (   nonvar(Name), nonvar(Arity) -> true
    ;   '$predicates'(M:Name, Indicators), '$member'(Name/Arity, Indicators)
    ),
    functor(Head, Name, Arity).

dynamic(Indicators) :- '$each_indicator'(Indicators, user, '$declare'(dynamic)).
discontiguous(Indicators) :- '$each_indicator'(Indicators, user, '$declare'(discontiguous)).
multifile(Indicators) :- '$each_indicator'(Indicators, user, '$declare'(multifile)).
initialization(Goal) :- once(Goal).

'$each_indicator'(Variable, _, _) :- var(Variable), !, '$error'(instantiation_error).
'$each_indicator'([], _, _) :- !.
'$each_indicator'([A|B], M, Action) :- !, '$each_indicator'(A, M, Action), '$each_indicator'(B, M, Action).
'$each_indicator'((A, B), M, Action) :- !, '$each_indicator'(A, M, Action), '$each_indicator'(B, M, Action).
'$each_indicator'(M:Indicators, _, Action) :- !, '$each_indicator'(Indicators, M, Action).
'$each_indicator'(Indicators as _, M, Action) :- !, '$each_indicator'(Indicators, M, Action).
'$each_indicator'(Name//Count, M, Action) :- !, Arity is Count + 2, call(Action, M:Name/Arity).
'$each_indicator'(Indicator, M, Action) :- call(Action, M:Indicator).

% Streams

open(File, Mode, Stream) :- open(File, Mode, Stream, []).
close(Stream) :- close(Stream, []).
read(Term) :- read_term(Term, []).
read(Stream, Term) :- read_term(Stream, Term, []).

'$global'(Key, Default, Value) :- ( nb_current(Key, Found) -> Value = Found ; Value = Default ).
