% Control beyond the core.

:- meta_predicate((
    not(0), fail_if(0), ignore(0), forall(0, 0), apply(:, +), ^(?, 0), '|'(0, 0), setup_call_cleanup(0, 0, 0), call_cleanup(0, 0),
    catch_with_backtrace(0, ?, 0), call_with_time_limit(+, 0), call_with_inference_limit(0, +, -), $(0), '$deterministic'(0, +, +, +)
)).

not(Goal) :- \+ call(Goal).
fail_if(Goal) :- \+ call(Goal).
ignore(Goal) :- ( call(Goal) -> true ; true ).
forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).
apply(Closure, Arguments) :- Goal =.. [call, Closure|Arguments], call(Goal).
_^Goal :- ( current_prolog_flag(iso, true) -> '$unknown'((^)/2) ; call(Goal) ).
'|'(A, B) :- call((A ; B)).

% While the goal has more solutions, the machine looks after the cleanup: see cleanup.go.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    strip_module(Cleanup, _, Plain), must_be(callable, Plain),
    '$choices'(Before),
    (   catch(Goal, Ball, ( ignore(catch(Cleanup, _, true)), throw(Ball) )),
        '$choices'(After),
        ( After =:= Before + 1 -> !, ignore(Cleanup) ; '$clean_up_when_cut'(Before, Cleanup) )
    ;   ignore(Cleanup), fail
    ).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

abort :- throw('$aborted').
catch_with_backtrace(Goal, Ball, Recovery) :- catch(Goal, Ball, Recovery).

call_with_time_limit(Seconds, Goal) :- ( Seconds > 0 -> '$within'(seconds, Seconds, time_limit_exceeded, Goal) ; throw(time_limit_exceeded) ).

% Unlike SWI-Prolog's, it gives only the first solution.
call_with_inference_limit(Goal, Limit, Result) :-
    '$choices'(Depth), Ball = '$inference_limit'(Depth),
    catch(( '$within'(inferences, Limit, Ball, Goal), Outcome = (!) ), Ball, Outcome = inference_limit_exceeded),
    Result = Outcome.

'$within'(Kind, Limit, Ball, Goal) :-
    '$set_deadline'(Kind, Limit, Ball, Depth),
    (   catch(Goal, Thrown, ( '$drop_deadline'(Depth), throw(Thrown) ))
    ->  '$drop_deadline'(Depth)
    ;   '$drop_deadline'(Depth), fail
    ).

% In a clause the compiler writes these two out: see rules.go.
($).

$(Goal) :- strip_module(Goal, _, Plain), functor(Plain, Name, Arity), call('$deterministic'(Goal, '$not_deterministic'(Name/Arity, fail), Name, Arity)).

'$deterministic'(Goal, IfItFails, Name, Arity) :-
    (   '$choices'(Before), call(Goal), '$choices'(After)
    ->  ( Before == After -> true ; '$not_deterministic'(Name/Arity, nondet) )
    ;   call(IfItFails)
    ).

'$not_deterministic'(Goal, How) :- '$error'(determinism_error(Goal, det, How, guard)).
