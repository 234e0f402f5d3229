:- module(plunit, []).

% Unit tests. begin_tests/1 and the others in program.pl lead here.

:- dynamic((unit/3, unit_test/5, opened/2)).

open_unit(Unit, Options) :-
    '$loading'(Outer, _, _),
    atom_concat(plunit_, Unit, Module),
    retractall(unit(Unit, _, _)), retractall(unit_test(Unit, _, _, _, _)),
    assertz(unit(Unit, Module, Options)), asserta(opened(Unit, Outer)),
    '$inherit'(Module, Outer), '$load_into'(Module).

close_unit(Unit) :- ( retract(opened(Unit, Outer)) -> '$load_into'(Outer) ; existence_error(begin_tests, Unit) ).

system:term_expansion(Term, Clauses) :- expand(Term, Clauses).

% The body of a test becomes a clause, so that its errors have a place.
expand(Term, [(Head :- Body), plunit:unit_test(Unit, Name, Options, Head, File:Line)]) :-
    '$loading'(Module, File, Line), unit(Unit, Module, _),
    ( Term = (Test :- Body) -> true ; Test = Term, Body = true ),
    ( Test = test(Name) -> Options = [] ; Test = test(Name, Given), ( is_list(Given) -> Options = Given ; Options = [Given] ) ),
    term_variables(Options, Variables),
    gensym(test_, Key),
    Head = unit_test_body(Key, Variables).

run(Wanted) :-
    findall(Unit-Name, wanted(Wanted, Unit, Name), Parts),
    foldl(run_unit, Parts, Outcomes, []),
    maplist(count(Outcomes), [passed, failed, blocked], [Passed, Failed, Blocked]),
    ( Blocked > 0 -> say(informational, '~d blocked', [Blocked]) ; true ),
    (   Failed > 0 -> say(error, '~d failed, ~d passed', [Failed, Passed]), fail
    ;   Passed =:= 0 -> say(informational, 'No tests to run', [])
    ;   Passed =:= 1 -> say(informational, 'The test passed', [])
    ;   say(informational, 'All ~d tests passed', [Passed])
    ).

wanted(Wanted, Unit, _) :- var(Wanted), !, unit(Unit, _, _).
wanted(List, Unit, Name) :- is_list(List), !, member(Wanted, List), wanted(Wanted, Unit, Name).
wanted(Wanted, Unit, Name) :-
    ( Wanted = Unit:Name -> true ; Unit = Wanted ),
    ( unit(Unit, _, _) -> true ; existence_error(unit_test, Unit) ).

count(Outcomes, Outcome, Count) :- include(==(Outcome), Outcomes, Those), length(Those, Count).
say(Kind, Format, Arguments) :- print_message(Kind, format(Format, Arguments)).

run_unit(Unit-Name, Outcomes, Tail) :-
    unit(Unit, Module, Options),
    (   memberchk(blocked(_), Options) -> findall(blocked, unit_test(Unit, Name, _, _, _), Outcomes, Tail)
    ;   applies(Module, Options) -> prepared(Module, Options, findall(Outcome, run_test(Unit, Module, Name, Outcome), Outcomes, Tail))
    ;   Outcomes = Tail
    ).

applies(Module, Options) :- ( memberchk(condition(Goal), Options) -> call(Module:Goal) ; true ).

prepared(Module, Options, Goal) :-
    option(setup(Setup), Options, true), option(cleanup(Cleanup), Options, true),
    setup_call_cleanup(Module:Setup, once(Goal), Module:Cleanup).

run_test(Unit, Module, Name, Outcome) :-
    unit_test(Unit, Name, Options, Body, File:Line),
    ( memberchk(forall(Generator), Options) -> call(Module:Generator) ; true ),
    (   ( memberchk(blocked(_), Options) ; memberchk(fixme(_), Options) ) -> Outcome = blocked
    ;   applies(Module, Options)
    ->  ( catch(prepared(Module, Options, verdict(Module, Options, Module:Body, Verdict)), Ball, Verdict = raised(Ball)) -> true ; Verdict = no_setup ),
        ( memberchk(Verdict, [passed, left_choice]) -> Outcome = passed ; Outcome = failed ),
        report(Verdict, Outcome, File:Line, Unit:Name)
    ).

verdict(Module, Options, Body, Verdict) :-
    (   ( memberchk(throws(Wanted), Options) ; memberchk(error(Formal), Options), Wanted = error(Formal, _) ; memberchk(error(Formal, Context), Options), Wanted = error(Formal, Context) )
    ->  catch(( ignore(Body), Verdict = no_error(Wanted) ), Ball, ( subsumes_term(Wanted, Ball) -> Verdict = passed ; Verdict = raised(Ball) ))
    ;   ( memberchk(fail, Options) ; memberchk(false, Options) )
    ->  ( call(Body) -> Verdict = succeeded ; Verdict = passed )
    ;   member(Option, Options), Option =.. [Kind, Comparison], memberchk(Kind, [all, set])
    ->  Comparison =.. [Operator, Template, Wanted],
        findall(Template, Body, Found),
        ( Kind == set -> sort(Found, Left), sort(Wanted, Right) ; Left = Found, Right = Wanted ),
        Check =.. [Operator, Left, Right], check(Module, [Check], passed, Verdict)
    ;   '$choices'(Before), call(Body), '$choices'(After)
    ->  ( After > Before, \+ memberchk(nondet, Options) -> Success = left_choice ; Success = passed ),
        convlist(condition, Options, Checks), check(Module, Checks, Success, Verdict)
    ;   Verdict = failed
    ).

condition(true(Check), Check).
condition(Check, Check) :- functor(Check, Operator, 2), current_op(700, xfx, Operator).

check(Module, Checks, Success, Verdict) :- ( member(Check, Checks), \+ call(Module:Check) -> Verdict = wrong(Check) ; Verdict = Success ).

report(passed, _, _, _) :- !.
report(Verdict, Outcome, File:Line, Test) :-
    wording(Verdict, Format, Arguments), format(atom(Text), Format, Arguments),
    ( Outcome == passed -> Kind = warning ; Kind = error ),
    say(Kind, '~w:~d: test ~q: ~w', [File, Line, Test, Text]).

wording(left_choice, 'succeeded with a choice left', []).
wording(failed, failed, []).
wording(no_setup, 'its setup failed', []).
wording(succeeded, 'must fail, but succeeded', []).
wording(no_error(Wanted), 'did not raise ~q', [Wanted]).
wording(wrong(Check), 'wrong answer: ~q does not hold', [Check]).
wording(raised(Ball), '~w', [Text]) :- '$describe'(Ball, Text).
