% What a program keeps between goals: flags, records and the time.

:- meta_predicate((abolish(:, +), assert(:), assert(:, -), time(0))).

flag(Key, Old, New) :-
    atomic_list_concat(['$flag_', Key], Name),
    '$global'(Name, 0, Old),
    ( atom(New) -> Value = New ; Value is New ),
    nb_setval(Name, Value).

get_flag(Key, Value) :- flag(Key, Value, Value).
set_flag(Key, Value) :- flag(Key, _, Value).
nb_linkval(Key, Value) :- nb_setval(Key, Value).

abolish(Qualified, Arity) :- strip_module(Qualified, M, Name), abolish(M:Name/Arity).
assert(Clause) :- assertz(Clause).
assert(Clause, Reference) :- assertz(Clause, Reference).

create_prolog_flag(Name, Value, Options) :-
    atom_concat('$prolog_flag_', Name, Key),
    ( memberchk(keep(true), Options), nb_current(Key, _) -> true ; nb_setval(Key, Value) ).

% The recorded database is a predicate of the module system. A compound key counts by its name and arity.

recorda(Key, Term) :- recorda(Key, Term, _).
recordz(Key, Term) :- recordz(Key, Term, _).
recorded(Key, Term) :- recorded(Key, Term, _).
recorda(Key, Term, Reference) :- '$record_key'(Key, General), asserta(system:'$record'(General, Term), Reference).
recordz(Key, Term, Reference) :- '$record_key'(Key, General), assertz(system:'$record'(General, Term), Reference).

recorded(Key, Term, Reference) :-
    ( var(Key) -> General = Key ; '$record_key'(Key, General) ),
    clause(system:'$record'(General, Term), true, Reference).

current_key(Key) :- distinct(Key, '$recorded_key'(Key)).

instance(Reference, Term) :-
    clause(Head, Body, Reference),
    ( Head = system:'$record'(_, Record) -> Term = Record ; Body == true -> Term = Head ; Term = (Head :- Body) ).

'$recorded_key'(Key) :- recorded(Key, _).
'$record_key'(Key, General) :- must_be(nonvar, Key), functor(Key, Name, Arity), functor(General, Name, Arity).

% Time is by the clock on the wall, since the process started.
statistics(inferences, Count) :- '$inferences'(Count).
statistics(cputime, Seconds) :- Seconds is cputime.
statistics(process_cputime, Seconds) :- Seconds is cputime.
statistics(real_time, [Now, 0]) :- Now is realtime.
statistics(Key, [Now, Since]) :-
    memberchk(Key, [runtime, walltime]),
    Now is round(cputime * 1000),
    '$global'('$last_time', 0, Last), nb_setval('$last_time', Now),
    Since is Now - Last.

time(Goal) :-
    '$inferences'(Before), Start is cputime,
    ( call(Goal) *-> '$report_time'(Before, Start) ; '$report_time'(Before, Start), fail ).

'$report_time'(Before, Start) :-
    '$inferences'(After), Count is After - Before, Seconds is cputime - Start,
    format(user_error, '% ~D inferences in ~3f seconds~n', [Count, Seconds]).
