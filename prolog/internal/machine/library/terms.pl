% Types, errors and terms.

:- meta_predicate((assertion(0), mapargs(2, ?, ?), mapsubterms(2, ?, ?))).

must_be(Type, X) :-
    (   Type == var -> ( var(X) -> true ; '$error'(uninstantiation_error(X)) )
    ;   Type == any -> true
    ;   var(X), Type \== list_or_partial_list -> '$error'(instantiation_error)
    ;   Type = list(Each) -> must_be(list, X), '$map'(X, must_be(Each))
    ;   '$is'(Type, X) -> true
    ;   ( Type == ground ; Type == list, '$measure'(X, _, Tail), var(Tail) ) -> '$error'(instantiation_error)
    ;   memberchk(Type, [nonneg, positive_integer]), \+ integer(X) -> '$error'(type_error(integer, X))
    ;   '$error'(type_error(Type, X))
    ).

'$is'(list, X) :- !, is_list(X).
'$is'(nonneg, X) :- !, integer(X), X >= 0.
'$is'(positive_integer, X) :- !, integer(X), X > 0.
'$is'(negative_integer, X) :- !, integer(X), X < 0.
'$is'(boolean, X) :- !, nonvar(X), memberchk(X, [true, false]).
'$is'(bool, X) :- !, '$is'(boolean, X).
'$is'(any, _) :- !.
'$is'(string, X) :- !, string(X).
'$is'(pair, X) :- !, nonvar(X), X = _-_.
'$is'(char, X) :- !, atom(X), atom_length(X, 1).
'$is'(code, X) :- !, integer(X), X >= 0, X =< 0x10FFFF.
'$is'(chars, X) :- !, '$is'(list(char), X).
'$is'(codes, X) :- !, '$is'(list(code), X).
'$is'(text, X) :- !, ( atom(X) ; string(X) ; '$is'(chars, X) ; '$is'(codes, X) ), !.
'$is'(proper_list, X) :- !, is_list(X).
'$is'(list_or_partial_list, X) :- !, '$measure'(X, _, Tail), ( var(Tail) -> true ; Tail == [] ).
'$is'(list(Type), X) :- !, is_list(X), '$map'(X, is_of_type(Type)).
'$is'(oneof(Values), X) :- !, nonvar(X), memberchk(X, Values).
'$is'(between(Low, High), X) :- !, ( integer(Low), integer(High) -> integer(X) ; number(X) ), X >= Low, X =< High.
'$is'(Type, X) :-
    (   memberchk(Type, [integer, callable, atom, atomic, compound, float, ground, nonvar, number, var])
    ->  call(Type, X)
    ;   '$defines'(error, has_type(_, _)), \+ \+ clause(error:has_type(Type, _), _) -> call(error:has_type(Type, X))
    ;   '$error'(existence_error(type, Type))
    ).

is_of_type(Type, X) :- '$is'(Type, X).
assertion(Goal) :- ( \+ \+ catch(Goal, _, fail) -> true ; strip_module(Goal, _, Plain), '$error'(assertion_failed(Plain)) ).

existence_error(Kind, X) :- '$error'(existence_error(Kind, X)).
permission_error(Action, Kind, X) :- '$error'(permission_error(Action, Kind, X)).
type_error(Type, X) :- '$error'(type_error(Type, X)).
domain_error(Domain, X) :- '$error'(domain_error(Domain, X)).
instantiation_error(_) :- '$error'(instantiation_error).

A \=@= B :- \+ A =@= B.
numbervars(Term) :- numbervars(Term, 0, _).
term_variables(Term, Variables, Tail) :- term_variables(Term, Found), append(Found, Tail, Variables).
compound_name_arity(Term, Name, Arity) :- ( var(Term) -> must_be(positive_integer, Arity) ; must_be(compound, Term) ), functor(Term, Name, Arity).
compound_name_arguments(Term, Name, Arguments) :- Term =.. [Name|Arguments], must_be(compound, Term).

existence_error(Kind, X, Set) :- '$error'(existence_error(Kind, X, Set)).
uninstantiation_error(X) :- '$error'(uninstantiation_error(X)).
resource_error(Resource) :- '$error'(resource_error(Resource)).
representation_error(Limit) :- '$error'(representation_error(Limit)).
syntax_error(Cause) :- '$error'(syntax_error(Cause)).

?=(A, B) :- ( A == B -> true ; \+ unifiable(A, B, _) ).
rational(X) :- integer(X).
nonground(Term, Variable) :- term_variables(Term, [Variable|_]).
term_singletons(Term, Singletons) :- term_variables(Term, Variables), include('$occurs_once'(Term), Variables, Singletons).
variant(A, B) :- A =@= B.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).
cyclic_term(Term) :- \+ acyclic_term(Term).
duplicate_term(Term, Copy) :- copy_term(Term, Copy).
term_hash(Term, Hash) :- ( ground(Term) -> variant_hash(Term, Hash) ; true ).
numbervars(Term, Start, End, _) :- numbervars(Term, Start, End).
nb_linkarg(Place, Term, Value) :- nb_setarg(Place, Term, Value).

'$occurs_once'(Term, Variable) :- occurrences_of_var(Variable, Term, 1).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), Term =.. [_|Arguments], '$member'(Argument, Arguments), sub_term(Part, Argument).

sub_var(Part, Term) :- sub_term(Found, Term), Found == Part, !.
contains_var(Part, Term) :- sub_var(Part, Term).
contains_term(Part, Term) :- sub_term(Part, Term), !.
free_of_var(Part, Term) :- \+ sub_var(Part, Term).
free_of_term(Part, Term) :- \+ sub_term(Part, Term).
occurrences_of_var(Part, Term, Count) :- findall(x, ( sub_term(Found, Term), Found == Part ), All), length(All, Count).
occurrences_of_term(Part, Term, Count) :- findall(x, sub_term(Part, Term), All), length(All, Count).

mapargs(Goal, Term, Mapped) :- Term =.. [Name|Arguments], '$map'(Arguments, New, Goal), Mapped =.. [Name|New].
mapsubterms(Goal, Term, Mapped) :- '$map_parts'(Goal, Term, Mapped).

'$map_parts'(Goal, Term, Mapped) :-
    ( nonvar(Term), call(Goal, Term, New) -> Mapped = New ; compound(Term) -> mapargs('$map_parts'(Goal), Term, Mapped) ; Mapped = Term ).

% Options: Name(Value) or Name = Value.

option(Option, Options) :- '$find_option'(Option, Options, Found), Found = Option.
option(Option, Options, Default) :- ( '$find_option'(Option, Options, Found) -> Found = Option ; arg(1, Option, Default) ).
select_option(Option, Options, Rest) :- '$select_option'(Option, Options, Found, Rest), Found = Option.

select_option(Option, Options, Rest, Default) :-
    ( '$select_option'(Option, Options, Found, Others) -> Found = Option, Rest = Others ; arg(1, Option, Default), Rest = Options ).

merge_options(New, Old, Merged) :-
    append(New, Old, All), '$map'(All, Keyed, '$keyed_option'), sort(1, @<, Keyed, Firsts), pairs_values(Firsts, Merged).

'$find_option'(Option, Options, Found) :- '$select_option'(Option, Options, Found, _).

'$select_option'(Option, Options, Found, Rest) :-
    must_be(list, Options), functor(Option, Name, Arity),
    select(Item, Options, Rest), '$keyed_option'(Item, Name/Arity-Found), !.

'$keyed_option'(Item, Name/Arity-Option) :- ( Item = (Key = Value) -> Option =.. [Key, Value] ; Option = Item ), functor(Option, Name, Arity).

:- meta_predicate(meta_options(1, :, -)).

meta_options(IsMeta, Qualified, Options) :- strip_module(Qualified, M, Given), '$map'(Given, Options, '$meta_option'(IsMeta, M)).

'$meta_option'(IsMeta, M, Item, New) :-
    '$keyed_option'(Item, Name/_-Option), ( Option =.. [_, Value], call(IsMeta, Name) -> New =.. [Name, M:Value] ; New = Item ).
