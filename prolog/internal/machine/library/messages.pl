% Messages.

print_message(Kind, Message) :-
    must_be(nonvar, Message),
    '$message_lines'(Message, Lines),
    (   '$defines'(user, message_hook(_, _, _)), call(message_hook(Message, Kind, Lines)) -> true
    ;   Kind == silent -> true
    ;   print_message_lines(user_error, kind(Kind), Lines)
    ).

'$message_lines'(Message, Lines) :- '$defines'(prolog, message(_, _, _)), call(prolog:message(Message, Lines, [])), !.
'$message_lines'(error(Formal, _), Lines) :- '$defines'(prolog, error_message(_, _, _)), call(prolog:error_message(Formal, Lines, [])), !.
'$message_lines'(format(Format, Arguments), [Format-Arguments]) :- !.
'$message_lines'(Message, ['~w'-[Text]]) :- Message = error(_, _), !, '$describe'(Message, Text).
'$message_lines'(Message, ['Unknown message: ~q'-[Message]]).

print_message_lines(Stream, Given, Lines) :-
    ( Given = kind(Kind) -> ( memberchk(Kind-Prefix, [error-'ERROR: ', warning-'Warning: ', help-'']) -> true ; Prefix = '% ' ) ; Prefix = Given ),
    with_output_to(codes(Text), '$map'(Lines, '$print_element')),
    split_string(Text, `\n`, [], Rows),
    flush_output(user_output),
    forall('$member'(Row, Rows), format(Stream, '~N~w~w~n', [Prefix, Row])).

'$print_element'(Element) :-
    (   Element == nl -> nl
    ;   Element == flush -> true
    ;   ( Element = Format-Arguments ; Element = ansi(_, Format, Arguments) ) -> format(Format, Arguments)
    ;   Element = url(Place) -> write(Place)
    ;   format(Element, [])
    ).

debug(Topic) :- ( debugging(Topic) -> true ; assertz(system:'$debugging'(Topic)) ).
nodebug(Topic) :- retractall(system:'$debugging'(Topic)).
debugging(Topic) :- clause(system:'$debugging'(Topic), true).
debug(Topic, Format, Arguments) :- ( debugging(Topic) -> print_message(debug, format(Format, Arguments)) ; true ).

help :-
    forall('$member'(Line, [
        'Goal.              ask; then ; for the next solution, or Enter to stop',
        '[file].            load a file; [user]. reads clauses from here, up to Ctrl-D or end_of_file.',
        'make.              load the files that have changed again',
        'listing(Name).     print a predicate',
        'help(Name).        list the predicates whose names hold Name',
        'why(Goal).         print a proof',
        'trace, Goal.       step through: Enter creeps, s skips, l leaps, a aborts',
        'spy(Name).         start to trace when Name is called; nospy(Name). stops that',
        'halt.              leave, as Ctrl-D does'
    ]), writeln(Line)).

help(What) :-
    ( nonvar(What), What = Part/Arity -> true ; Part = What ),
    must_be(atom, Part),
    findall(Name/Arity-Kind, '$offered'(Part, Name, Arity, Kind), Found),
    (   Found == [] -> format('No predicate has ~q in its name.~n', [Part])
    ;   forall('$member'(Indicator-Kind, Found), format('~q~t~32|~w~n', [Indicator, Kind]))
    ).

'$offered'(Part, Name, Arity, Words) :-
    '$head'(user, Name, Arity, Head), \+ sub_atom(Name, 0, _, _, $), once(sub_atom(Name, _, _, _, Part)),
    '$predicate'(Head, Kind, _),
    (   '$properties'(Head, Properties), memberchk(file(File), Properties), File \== '' -> atom_concat('in ', File, Words)
    ;   memberchk(Kind-Words, [core-'built in', library-'in the library', _-'in the program'])
    ).
