% Loading, modules, declarations, and looking at the program.

:- meta_predicate((
    consult(:), '.'(?, :), include(:), ensure_loaded(:), load_files(:), load_files(:, +), use_module(:), use_module(:, +), reexport(:),
    reexport(:, +), autoload(:), autoload(:, +), export(:), import(:), initialization(0, +), '$main'(0), thread_local(:),
    current_predicate(?, :), predicate_property(:, ?), listing(:)
)).

consult(Files) :- '$each_file'(Files, user, '$load_all'(true)).
[File|Files] :- strip_module(Files, M, Rest), consult(M:[File|Rest]).
include(File) :- consult(File).
ensure_loaded(Files) :- '$each_file'(Files, user, '$load_all'(false)).
load_files(Files) :- consult(Files).
load_files(Files, Options) :- ( memberchk(if(When), Options), When \== true -> ensure_loaded(Files) ; consult(Files) ).
use_module(Files) :- ensure_loaded(Files).
use_module(File, Imports) :- '$use'(File, Imports, _).
autoload(File) :- use_module(File).
autoload(File, Imports) :- use_module(File, Imports).
reexport(Files) :- '$each_file'(Files, user, '$reexport'(except([]))).
reexport(File, Imports) :- '$reexport'(Imports, File).
exists_source(File) :- ( File = library(Name) -> '$is_library'(Name) ; exists_file(File) -> true ; atom_concat(File, '.pl', Name), exists_file(Name) ).

'$each_file'(Qualified, Context, Action) :-
    strip_module(Context:Qualified, M, Files),
    ( is_list(Files) -> '$map'(Files, '$each_file_in'(M, Action)) ; call(Action, M:Files) ).

'$each_file_in'(M, Action, Files) :- '$each_file'(Files, M, Action).

'$load_all'(Again, M:File) :- '$load'(M:File, Again, From), ( From == [] -> true ; '$import_exports'(M, From) ).

'$reexport'(Imports, File) :- '$use'(File, Imports, Imported), '$map'(Imported, '$export').

% '$use'(:File, +Imports, -Imported): Imports is a list, or except(List). An item may be Name/Arity as NewName.
'$use'(File, Imports, Imported) :-
    strip_module(File, M, _),
    '$load'(File, false, From),
    (   From == [] -> ( is_list(Imports), '$member'(_ as _, Imports) -> Wanted = Imports, Source = lists ; Wanted = [] )
    ;   Imports = except(Unwanted) -> Source = From, '$exports_except'(From, Unwanted, Wanted)
    ;   Source = From, must_be(list, Imports), Wanted = Imports
    ),
    convlist('$import_item'(Source, M), Wanted, Imported).

'$exports_except'(From, Unwanted, Wanted) :-
    module_property(From, exports(All)),
    convlist('$unless_unwanted'(Unwanted), All, Wanted).

'$unless_unwanted'(Unwanted, Export, Item) :-
    (   '$member'(Given as New, Unwanted), '$plain_indicator'(Given, Export) -> Item = (Export as New)
    ;   \+ ( '$member'(Given, Unwanted), '$plain_indicator'(Given, Export) ), Item = Export
    ).

'$plain_indicator'(Given, Indicator) :- ( Given = Name//Count -> Arity is Count + 2, Indicator = Name/Arity ; Indicator = Given ).

'$import_item'(From, M, Item, M:New/Arity) :-
    Item \= op(_, _, _),
    ( Item = (Given as New) -> true ; Given = Item, New = Name ),
    ( '$plain_indicator'(Given, Name/Arity) -> true ; '$error'(type_error(predicate_indicator, Item)) ),
    '$import'(From:Name/Arity, M:New/Arity).

% The loader makes the module. Operators belong to the whole program.
'$export_all'(M, Exports) :- must_be(list, Exports), '$map'(Exports, '$export_item'(M)).
'$export_item'(M, Item) :- ( Item = op(Priority, Type, Name) -> op(Priority, Type, Name) ; export(M:Item) ).

module(_, Exports) :- forall('$member'(op(Priority, Type, Name), Exports), op(Priority, Type, Name)).
export(Indicators) :- '$each_indicator'(Indicators, user, '$export').

import(Qualified) :-
    strip_module(Qualified, From, Item), ( '$loading'(M, _, _) -> true ; M = user ), '$import_item'(From, M, Item, _).

current_module(M) :- ( atom(M), memberchk(M, [user, system]) -> true ; M = user ; module_property(M, exports(_)) ).

module_property(M, Property) :-
    '$modules'(All),
    ( atom(M) -> memberchk(module(M, File, Exports), All) ; '$member'(module(M, File, Exports), All) ),
    ( Property = exports(Exports) ; File \== '', Property = file(File) ).

% '$defines'(+Module, +Head): the module has the predicate itself.
'$defines'(M, Head) :- '$properties'(M:Head, Properties), memberchk(implementation_module(M), Properties).

prolog_load_context(Key, Value) :-
    '$loading'(M, File, _),
    (   Key = module, Value = M
    ;   '$member'(Key, [source, file]), absolute_file_name(File, Value)
    ;   Key = directory, absolute_file_name(File, Path), file_directory_name(Path, Value)
    ).

source_location(File, Line) :- '$loading'(_, File, Line).

initialization(Goal, When) :- ( When == main -> '$main'(Goal) ; once(Goal) ).

% What initialization(Goal, main) runs.
'$main'(Qualified) :-
    strip_module(Qualified, M, Goal),
    ( Goal == main, '$predicate'(M:main, library, _) -> current_prolog_flag(argv, Arguments), Run = main(Arguments) ; Run = Goal ),
    ( call(M:Run) -> halt ; halt(1) ).

main :- current_prolog_flag(argv, Arguments), call(main, Arguments).

% Declarations that change nothing here.
mode(_).
det(_).
public(_).
volatile(_).
module_transparent(_).
license(_).
require(_).
expects_dialect(_).
predicate_options(_, _, _).
set_module(_).

thread_local(Indicators) :- dynamic(Indicators).
style_check(Change) :- ( Change = +singleton -> '$warn_of_singletons'(true) ; Change = -singleton -> '$warn_of_singletons'(false) ; true ).
encoding(Name) :- ( Name == utf8 -> true ; '$error'(domain_error(encoding, Name)) ).

% Unit tests are in a module that is loaded when it is needed.
begin_tests(Unit) :- begin_tests(Unit, []).
begin_tests(Unit, Options) :- '$plunit'(open_unit(Unit, Options)).
end_tests(Unit) :- '$plunit'(close_unit(Unit)).
run_tests :- '$plunit'(run(_)).
run_tests(Units) :- '$plunit'(run(Units)).

'$plunit'(Goal) :- use_module(library(plunit)), call(plunit:Goal).

current_predicate(Name, Qualified) :-
    strip_module(Qualified, M, Head),
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ), current_predicate(M:Name/Arity), functor(Head, Name, Arity).

predicate_property(Qualified, Property) :-
    strip_module(Qualified, M, Head),
    ( var(Head) -> '$head'(M, Name, _, Head), \+ sub_atom(Name, 0, _, _, $) ; true ),
    '$predicate'(M:Head, Kind, Count),
    (   nonvar(Property) -> once('$property'(Property, M:Head, Kind, Count)) ; '$property'(Property, M:Head, Kind, Count) ).

'$property'(defined, _, _, _).
'$property'(dynamic, _, dynamic, _).
'$property'(static, _, Kind, _) :- Kind \== (dynamic).
'$property'(built_in, _, core, _).
'$property'(library, _, library, _).
'$property'(foreign, _, foreign, _).
'$property'(number_of_clauses(Count), _, Kind, Count) :- memberchk(Kind, [static, dynamic]).
'$property'(visible, _, _, _).
'$property'(meta_predicate(Modes), Head, _, _) :- '$meta_modes'(Head, Modes).
'$property'(Property, Head, _, _) :- '$properties'(Head, Properties), '$member'(Property, Properties).

listing :- forall(( current_predicate(Name/Arity), \+ sub_atom(Name, 0, _, _, $) ), '$list'(user, Name, Arity)).

listing(Qualified) :-
    strip_module(Qualified, M, What),
    (   is_list(What) -> forall('$member'(Each, What), listing(M:Each))
    ;   ( nonvar(What), '$plain_indicator'(What, Name/Arity) -> must_be(atom, Name) ; must_be(atom, What), Name = What ),
        (   \+ '$head'(M, Name, Arity, _) -> '$error'(existence_error(procedure, What))
        ;   forall('$head'(M, Name, Arity, _), '$list'(M, Name, Arity))
        )
    ).

'$list'(M, Name, Arity) :-
    functor(Head, Name, Arity),
    (   '$predicate'(M:Head, Kind, Count) -> true ; '$error'(existence_error(procedure, Name/Arity)) ),
    (   Kind == (dynamic) -> format(':- dynamic ~q.~n~n', [Name/Arity]) ; true ),
    (   predicate_property(M:Head, tabled) -> format(':- table ~q.~n~n', [Name/Arity]) ; true ),
    (   Kind \== core, Count > 0 -> forall('$named_clause'(M:Head, Clause, Names), '$portray'(Clause, Names)), nl
    ;   memberchk(Kind, [static, dynamic]) -> true
    ;   format('% ~q is built in.~n', [Name/Arity])
    ).
