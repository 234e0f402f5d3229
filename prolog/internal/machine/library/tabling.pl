% Tabling: see tables.go.

:- meta_predicate((table(:), tnot(0))).

table(Specification) :- '$table_each'(Specification, user, false).

'$table_each'(Variable, _, _) :- var(Variable), !, '$error'(instantiation_error).
'$table_each'([], _, _) :- !.
'$table_each'([A|B], M, Incremental) :- !, '$table_each'((A, B), M, Incremental).
'$table_each'((A, B), M, Incremental) :- !, '$table_each'(A, M, Incremental), '$table_each'(B, M, Incremental).
'$table_each'(M:Each, _, Incremental) :- !, '$table_each'(Each, M, Incremental).
'$table_each'(Each as Options, M, _) :- !, ( sub_var(incremental, Options) -> '$table_each'(Each, M, true) ; '$table_each'(Each, M, false) ).
'$table_each'(Given, M, Incremental) :- '$plain_indicator'(Given, Name/Arity), !, '$declare_table'(M:Name/Arity, [], Incremental).
'$table_each'(Head, M, Incremental) :-
    must_be(callable, Head), Head =.. [Name|Given], length(Given, Arity),
    '$map'(Given, Modes, '$table_mode'(M)),
    ( '$map'(Modes, =(index)) -> Stored = [] ; Stored = Modes ),
    '$declare_table'(M:Name/Arity, Stored, Incremental).

'$table_mode'(M, Given, Mode) :-
    (   ( var(Given) ; Given == index ; Given == (+) ) -> Mode = index
    ;   Given == (-) -> Mode = first
    ;   memberchk(Given, [first, last, min, max, sum]) -> Mode = Given
    ;   Given =.. [Kind, Qualified], memberchk(Kind, [lattice, po])
    ->  strip_module(M:Qualified, Home, Predicate), ( Predicate = Name/_ -> true ; functor(Predicate, Name, _) ), Mode =.. [Kind, Home:Name]
    ;   '$error'(domain_error(tabled_mode, Given))
    ).

% The tables of the goal are complete by the time that it fails, or else that is an error.
tnot(Goal) :- \+ call(Goal).

'$tabled'(M, Goal) :-
    '$table_of'(M, Goal, Table, Variables, IsNew),
    ( IsNew == true -> '$fill'(Table, '$produce'(M, Goal, Table, Variables)) ; true ),
    '$answers'(Table, Variables).

'$produce'(M, Goal, Table, Variables) :- '$delimited'('$untabled'(M, Goal)), '$add_answer'(Table, Variables).

'$fill'(Table, Producer) :- catch('$complete'(Table, Producer), Ball, ( '$abandon'(Table), throw(Ball) )).

% The first two clauses fail once they have done their work.
'$complete'(_, Producer) :- call(Producer).
'$complete'(Table, _) :- '$resume_consumers'(Table).
'$complete'(_, _).

% With modes, the table is that of the call with its moded arguments unbound.
'$moded'(M, Goal, Modes) :-
    '$split_modes'(Goal, Modes, split(Call, Key, Wanted, Values, Methods)),
    '$table_of'(M, Call, Table, _, IsNew),
    ( IsNew == true -> '$fill'(Table, '$produce_best'(M, Call, Table, Key, Values, Methods)) ; true ),
    '$answers'(Table, Key-Wanted).

'$produce_best'(M, Call, Table, Key, Values, Methods) :-
    '$delimited'('$untabled'(M, Call)),
    ( '$best_answer'(Table, Key, Key-Old) -> once('$combine_all'(Methods, Old, Values, Best)), \+ Best =@= Old ; Best = Values ),
    '$better_answer'(Table, Key, Key-Best).

'$combine_all'([], [], [], []).
'$combine_all'([Method|Methods], [Old|Olds], [New|News], [Best|Bests]) :- '$combine'(Method, Old, New, Best), '$combine_all'(Methods, Olds, News, Bests).

'$combine'(first, Old, _, Old).
'$combine'(last, _, New, New).
'$combine'(min, Old, New, Best) :- ( New @< Old -> Best = New ; Best = Old ).
'$combine'(max, Old, New, Best) :- ( New @> Old -> Best = New ; Best = Old ).
'$combine'(sum, Old, New, Sum) :- Sum is Old + New.
'$combine'(lattice(Join), Old, New, Best) :- call(Join, Old, New, Best).
'$combine'(po(Precedes), Old, New, Best) :- ( call(Precedes, Old, New) -> Best = Old ; Best = New ).
