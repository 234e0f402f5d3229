% Proofs and the tracer: one interpreter, in the mode prove or trace(Depth).

:- meta_predicate((why(0), spy(:), nospy(:))).

% why(:Goal) prints a proof of each solution.
why(Goal) :- '$prove'(Goal, Proofs), '$print_proofs'(Proofs, 0).

'$prove'(Goal, Proofs) :- '$walk_opaque'(Goal, prove, Proofs, []).

'$print_proofs'([], _).
'$print_proofs'([proof(Goal, Premises)|Proofs], Indent) :-
    format('~*c', [Indent, 0' ]),
    \+ \+ ( numbervars(Goal, 0, _), write_term(Goal, [quoted(true), numbervars(true), spacing(next_argument)]), nl ),
    Deeper is Indent + 2,
    '$print_proofs'(Premises, Deeper),
    '$print_proofs'(Proofs, Indent).

'$walk_opaque'(Goal, Mode, Proofs, Tail) :- '$body'(Goal, Body), '$choices'(Cut), '$walk'(Body, Cut, Mode, Proofs, Tail).

% '$walk'(+Body, +Cut, +Mode, -Proofs, ?Tail)
'$walk'(true, _, _, Tail, Tail) :- !.
'$walk'(!, Cut, _, Tail, Tail) :- !, '$cut'(Cut).
'$walk'((A, B), Cut, Mode, Proofs, Tail) :- !, '$walk'(A, Cut, Mode, Proofs, Rest), '$walk'(B, Cut, Mode, Rest, Tail).
'$walk'((If -> Then ; Else), Cut, Mode, Proofs, Tail) :- !,
    ( '$walk_opaque'(If, Mode, Proofs, Rest) -> '$walk'(Then, Cut, Mode, Rest, Tail) ; '$walk'(Else, Cut, Mode, Proofs, Tail) ).
'$walk'((If *-> Then ; Else), Cut, Mode, Proofs, Tail) :- !,
    ( '$walk_opaque'(If, Mode, Proofs, Rest) *-> '$walk'(Then, Cut, Mode, Rest, Tail) ; '$walk'(Else, Cut, Mode, Proofs, Tail) ).
'$walk'((A ; B), Cut, Mode, Proofs, Tail) :- !, ( '$walk'(A, Cut, Mode, Proofs, Tail) ; '$walk'(B, Cut, Mode, Proofs, Tail) ).
'$walk'((If -> Then), Cut, Mode, Proofs, Tail) :- !, '$walk'((If -> Then ; fail), Cut, Mode, Proofs, Tail).
'$walk'((If *-> Then), Cut, Mode, Proofs, Tail) :- !, '$walk'((If *-> Then ; fail), Cut, Mode, Proofs, Tail).
'$walk'(once(Goal), _, Mode, Proofs, Tail) :- !, '$walk_opaque'(Goal, Mode, Proofs, Tail), !.
'$walk'(catch(Goal, Ball, Recovery), _, Mode, Proofs, Tail) :- !,
    catch('$walk_opaque'(Goal, Mode, Proofs, Tail), Ball, '$walk_opaque'(Recovery, Mode, Proofs, Tail)).
'$walk'(\+ Goal, _, Mode, [proof(\+ Goal, [])|Tail], Tail) :- !, \+ '$walk_opaque'(Goal, Mode, _, _).
'$walk'(M:Goal, Cut, Mode, Proofs, Tail) :- '$inward'(M, Goal, Body), !, '$walk'(Body, Cut, Mode, Proofs, Tail).
'$walk'(Call, _, Mode, Proofs, Tail) :- Call =.. [call, Closure|Extra], callable(Closure), Closure \= _:_, !,
    Closure =.. Parts, append(Parts, Extra, All), Goal =.. All,
    '$walk_opaque'(Goal, Mode, Proofs, Tail).
'$walk'(Goal, _, Mode, Proofs, Tail) :- '$step'(Mode, Goal, Proofs, Tail).

% '$inward'(+Module, +Goal, -Body) moves a module into a control construct, or drops it.
'$inward'(M, Goal, Body) :-
    atom(M), nonvar(Goal),
    (   ( M == user ; Goal = _:_ ) -> Body = Goal
    ;   Goal =.. [Name, A, B], memberchk(Name, [',', ;, ->, *->])
    ->  ( Name == (;), '$inward'(M, A, Left) -> true ; Left = M:A ), Body =.. [Name, Left, M:B]
    ;   ( Goal == ! ; '$predicate'(M:Goal, Kind, _), memberchk(Kind, [core, library]), \+ '$meta_modes'(M:Goal, _) ) -> Body = Goal
    ).

'$step'(prove, Goal, [proof(Goal, Premises)|Tail], Tail) :- '$resolve'(Goal, prove, Premises).
'$step'(trace(Depth), Goal, Tail, Tail) :-
    (   ( Goal == trace ; Goal == notrace )
    ->  call(Goal)
    ;   ( '$is_spied'(Goal) -> trace ; true ),
        '$port'('Call', Depth, Goal, Action),
        Deeper is Depth + 1,
        '$choices'(Outside),
        ( true ; '$port'('Fail', Depth, Goal, _), fail ),
        '$choices'(Before),
        ( Action == skip -> call(Goal) ; '$resolve'(Goal, trace(Deeper), _) ),
        '$choices'(After),
        ( After =:= Before -> '$cut'(Outside) ; true ; '$port'('Redo', Depth, Goal, _), fail ),
        '$port'('Exit', Depth, Goal, _)
    ).

'$resolve'(Goal, Mode, Premises) :-
    (   '$predicate'(Goal, Kind, _), ( Kind == static ; Kind == (dynamic) ), '$is_plain'(Goal, M)
    ->  '$choices'(Cut), clause(Goal, Body), '$walk'(M:Body, Cut, Mode, Premises, [])
    ;   Premises = [], call(Goal)
    ).

% The clauses of the others cannot be followed one by one.
'$is_plain'(Goal, M) :-
    '$properties'(Goal, [implementation_module(M)|Properties]), \+ memberchk(tabled, Properties), \+ memberchk(ssu, Properties),
    \+ ( M \== user, '$meta_modes'(Goal, _) ).

spy(Qualified) :-
    '$spy_point'(Qualified, M, Name/Arity),
    ( \+ \+ current_predicate(M:Name/Arity) -> true ; strip_module(Qualified, _, What), '$error'(existence_error(procedure, What)) ),
    '$spy_points'(Points), nb_setval('$spied', [Name/Arity|Points]).

nospy(Qualified) :- '$spy_point'(Qualified, _, Point), '$spy_points'(Points), delete(Points, Point, Kept), nb_setval('$spied', Kept).
nospyall :- nb_delete('$spied').

'$spy_point'(Qualified, M, Point) :- strip_module(Qualified, M, What), must_be(nonvar, What), ( '$plain_indicator'(What, Name/Arity) -> Point = Name/Arity ; Point = What/_ ).
'$spy_points'(Points) :- '$global'('$spied', [], Points).
'$is_spied'(Qualified) :- strip_module(Qualified, _, Goal), functor(Goal, Name, Arity), '$spy_points'(Points), memberchk(Name/Arity, Points).

trace :- nb_setval('$tracing', true).
notrace :- nb_setval('$tracing', false).
tracing :- '$global'('$tracing', false, true).

% '$query'(:Goal) runs a query of the toplevel, through the tracer if it is on,
% or if the query or a spy point may turn it on.
'$query'(Goal) :- ( ( tracing ; '$starts_trace'(Goal) ; '$spy_points'([_|_]) ) -> '$walk_opaque'(Goal, trace(1), _, _) ; call(Goal) ).

% '$answer'(+Bindings, -Answer) adds the goals that wait for their variables.
'$answer'(Bindings, Plain-Goals) :- ( term_attvars(Bindings, []) -> Plain = Bindings, Goals = [] ; copy_term(Bindings, Plain, Goals) ).

'$starts_trace'(Goal) :- nonvar(Goal), Goal = (First, Rest), ( First == trace -> true ; '$starts_trace'(Rest) ).

% The toplevel defines '$ask_at_port'(-Action): creep, skip or leap.
'$port'(Port, Depth, Goal, Action) :-
    (   tracing
    ->  format(user_output, '~N   ~w: (~d) ', [Port, Depth]),
        write_term(user_output, Goal, [quoted(true), numbervars(true), spacing(next_argument), max_depth(10)]),
        flush_output(user_output),
        ( '$predicate'('$ask_at_port'(_), _, _) -> call('$ask_at_port', Action) ; true ),
        nl(user_output),
        ( Action == leap -> notrace ; true )
    ;   true
    ).
