% Term and goal expansion.

:- meta_predicate((expand_term(:, -), expand_goal(:, -))).

expand_term(Qualified, Expanded) :-
    ( nonvar(Qualified), Qualified = M:Term, atom(M) -> true ; M = user, Term = Qualified ),
    ( var(Term) -> Expanded = Term ; '$expand'(M, Term, Clauses), ( Clauses = [One] -> Expanded = One ; Expanded = Clauses ) ).

expand_goal(Qualified, Expanded) :- strip_module(Qualified, M, Goal), '$hooks'(M, goal_expansion(_, _), Hooks), '$expand_goal'(Hooks, M, [], Goal, Expanded).

% '$expand'(+Module, +Term, -Clauses): each module's term_expansion/2 gets what the one before made.
'$expand'(M, Term, Clauses) :-
    '$hooks'(M, term_expansion(_, _), TermHooks), '$fold'(TermHooks, '$expand_terms', [Term], Terms),
    '$expand_grammar'(Terms, Translated),
    '$hooks'(M, goal_expansion(_, _), GoalHooks),
    ( GoalHooks == [] -> Clauses = Translated ; '$map'(Translated, Clauses, '$expand_clause'(GoalHooks, M)) ).

'$hooks'(M, Hook, Modules) :- list_to_set([M, user, system], All), include('$has_hook'(Hook), All, Modules).
'$has_hook'(Hook, M) :- '$defines'(M, Hook).

'$expand_terms'(M, Terms, Expanded) :- '$map'(Terms, Lists, '$expand_term'(M)), append(Lists, Expanded).
'$expand_term'(M, Term, Terms) :- ( call(M:term_expansion(Term, New)) -> ( is_list(New) -> Terms = New ; Terms = [New] ) ; Terms = [Term] ).

'$expand_grammar'([], []).
'$expand_grammar'([Term|Terms], [Clause|Clauses]) :-
    ( nonvar(Term), Term = (_ --> _) -> '$translate_rule'(Term, Clause) ; Clause = Term ),
    '$expand_grammar'(Terms, Clauses).

'$expand_clause'(Hooks, M, Clause, New) :-
    (   nonvar(Clause), '$member'(Clause-New, [(Head :- Body)-(Head :- Goal), (Head => Body)-(Head => Goal), (:- Body)-(:- Goal)])
    ->  '$expand_goal'(Hooks, M, [], Body, Goal)
    ;   New = Clause
    ).

% A goal is expanded again and again, but not within its own expansion.
'$expand_goal'(Hooks, M, Outer, Goal, New) :-
    (   \+ callable(Goal) -> New = Goal
    ;   \+ ( '$member'(Seen, Outer), Seen =@= Goal ), '$member'(Hook, Hooks), call(Hook:goal_expansion(Goal, Next))
    ->  '$expand_goal'(Hooks, M, [Goal|Outer], Next, New)
    ;   '$goal_modes'(M, Goal, Modes)
    ->  Goal =.. [Name|Arguments], Modes =.. [_|Each],
        '$map'(Each, Arguments, Expanded, '$expand_argument'(Hooks, M, Outer)), New =.. [Name|Expanded]
    ;   New = Goal
    ).

'$goal_modes'(M, Goal, Modes) :- ( functor(Goal, Name, 2), memberchk(Name, [',', ;, ->, *->]) -> Modes = control(0, 0) ; Goal \= _:_, '$meta_modes'(M:Goal, Modes) ).
'$expand_argument'(Hooks, M, Outer, Mode, Argument, New) :- ( Mode == 0 -> '$expand_goal'(Hooks, M, Outer, Argument, New) ; New = Argument ).
