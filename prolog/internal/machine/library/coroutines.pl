% Goals that wait for variables: see attributes.go.

:- meta_predicate((freeze(?, 0), when(+, 0))).

% The machine calls this with Attributes-Value for each attributed variable that has been bound.
'$wake'([]).
'$wake'([Attributes-Value|Bound]) :- '$run_hooks'(Attributes, Value), '$wake'(Bound).

'$run_hooks'([], _).
'$run_hooks'(att(M, Attribute, More), Value) :- '$run_hook'(M, Attribute, Value), '$run_hooks'(More, Value).

'$run_hook'(freeze, Goal, Value) :- !, freeze(Value, Goal).
'$run_hook'('$waiting', Waiting, _) :- !, reverse(Waiting, Oldest), '$retry_all'(Oldest).
'$run_hook'(M, Attribute, Value) :- call(M:attr_unify_hook(Attribute, Value)).

del_attrs(Term) :- ( attvar(Term) -> put_attrs(Term, []) ; true ).

freeze(Variable, Goal) :-
    (   nonvar(Variable) -> call(Goal)
    ;   get_attr(Variable, freeze, Earlier) -> put_attr(Variable, freeze, (Earlier, Goal))
    ;   put_attr(Variable, freeze, Goal)
    ).

frozen(Term, Goal) :- term_attvars(Term, Variables), findall(Copy, '$frozen'(Term, Variables, Copy), [Term-Goals]), '$conjoin'(Goals, Goal).

'$frozen'(Term, Variables, Copy) :- '$residual'(Variables, Goals, []), copy_term_nat(Term-Goals, Copy).
'$conjoin'([], true).
'$conjoin'([First|Goals], Goal) :- ( Goals == [] -> Goal = First ; Goal = (First, Rest), '$conjoin'(Goals, Rest) ).

% A constraint waits as waiting(Done, Constraint), and is posted anew once any of its variables is bound.
'$wait'([], _).
'$wait'([Variable|Variables], Entry) :-
    ( get_attr(Variable, '$waiting', Entries) -> true ; Entries = [] ),
    put_attr(Variable, '$waiting', [Entry|Entries]),
    '$wait'(Variables, Entry).

'$retry_all'([]).
'$retry_all'([waiting(Done, Constraint)|Entries]) :- ( var(Done) -> Done = true, '$post'(Constraint) ; true ), '$retry_all'(Entries).

'$post'(dif(A, B)) :- dif(A, B).
'$post'(when(Condition, Goal)) :- '$when'(Condition, Goal).

% The terms cannot become the same unless one of the bindings that they lack is made.
dif(A, B) :-
    (   unifiable(A, B, Bindings)
    ->  Bindings = [X = Y|_], ( var(Y) -> Watched = [X, Y] ; Watched = [X] ), '$wait'(Watched, waiting(_, dif(A, B)))
    ;   true
    ).

when(Condition, Goal) :- '$check_condition'(Condition), '$when'(Condition, Goal).

'$when'(Condition, Goal) :- ( '$lacks'(Condition, Watched) -> '$wait'(Watched, waiting(_, when(Condition, Goal))) ; call(Goal) ).

'$check_condition'(Condition) :-
    (   var(Condition) -> '$error'(instantiation_error)
    ;   ( Condition = (A, B) ; Condition = (A ; B) ) -> '$check_condition'(A), '$check_condition'(B)
    ;   memberchk(Condition, [nonvar(_), ground(_), ?=(_, _)]) -> true
    ;   '$error'(domain_error(when_condition, Condition))
    ).

% '$lacks'(+Condition, -Watched): it does not hold, and will not until one of these variables is bound.
'$lacks'(nonvar(X), [X]) :- var(X).
'$lacks'(ground(Term), [X]) :- term_variables(Term, [X|_]).
'$lacks'(?=(A, B), Watched) :- unifiable(A, B, [Binding|Bindings]), term_variables([Binding|Bindings], Watched).
'$lacks'((A, B), Watched) :- ( '$lacks'(A, Watched) -> true ; '$lacks'(B, Watched) ).
'$lacks'((A ; B), Watched) :- '$lacks'(A, First), '$lacks'(B, Second), append(First, Second, Watched).

copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Variables),
    ( Variables == [] -> Goals = [], copy_term(Term, Copy) ; findall(Both, '$frozen'(Term, Variables, Both), [Copy-Goals]) ).

% '$residual'(+Variables, -Goals, ?Tail): the goals that would give the variables their attributes.
'$residual'([], Tail, Tail).
'$residual'([X|Xs], Goals, Tail) :- ( get_attrs(X, Attributes) -> '$goals_of'(Attributes, X, Goals, Rest) ; Goals = Rest ), '$residual'(Xs, Rest, Tail).

'$goals_of'([], _, Tail, Tail).
'$goals_of'(att(M, Attribute, More), X, Goals, Tail) :-
    (   M == freeze -> '$frozen_goals'(Attribute, X, Goals, Rest)
    ;   M == '$waiting' -> reverse(Attribute, Oldest), convlist('$still_waiting', Oldest, Own), append(Own, Rest, Goals)
    ;   '$defines'(M, attribute_goals(_, _, _)), call(M:attribute_goals(X, Goals, Rest)) -> true
    ;   Goals = [put_attr(X, M, Attribute)|Rest]
    ),
    '$goals_of'(More, X, Rest, Tail).

'$frozen_goals'(Goal, X, Goals, Tail) :-
    ( nonvar(Goal), Goal = (A, B) -> '$frozen_goals'(A, X, Goals, Rest), '$frozen_goals'(B, X, Rest, Tail) ; Goals = [freeze(X, Goal)|Tail] ).

'$still_waiting'(waiting(Done, Constraint), Constraint) :- var(Done), Done = true, ( Constraint = dif(A, B) -> unifiable(A, B, _) ; true ).
