% Output and input.

:- meta_predicate(with_output_to(?, 0)).

format(Format) :- format(Format, []).
format(Format, Arguments) :- '$format'(Format, Arguments).
format(Sink, Format, Arguments) :-
    (   compound(Sink), Sink \= '$stream'(_)
    ->  '$formatted'(Format, Arguments, Text), '$fill_sink'(Sink, Text)
    ;   '$format'(Sink, Format, Arguments)
    ).

with_output_to(Sink, Goal) :-
    current_output(Previous),
    setup_call_cleanup(( '$capture'(Stream), set_output(Stream) ), once(Goal), ( '$end_capture'(Stream, Text), set_output(Previous) )),
    '$fill_sink'(Sink, Text).

'$fill_sink'(Sink, Text) :-
    (   var(Sink) -> '$error'(instantiation_error)
    ;   Sink = atom(Atom) -> '$text'(Text, Atom)
    ;   Sink = string(String) -> '$string'(Text, Made), String = Made
    ;   Sink = codes(List) -> atom_codes(Text, List)
    ;   Sink = codes(List, Tail) -> atom_codes(Text, Codes), append(Codes, Tail, List)
    ;   Sink = chars(List) -> atom_chars(Text, List)
    ;   '$error'(domain_error(output_sink, Sink))
    ).

print(Term) :- writeq(Term).
print(Stream, Term) :- writeq(Stream, Term).
writeln(Term) :- write(Term), nl.
writeln(Stream, Term) :- write(Stream, Term), nl(Stream).
tab(Count) :- current_output(Stream), tab(Stream, Count).
tab(Stream, Count) :- Spaces is max(0, Count), '$format'(Stream, '~*c', [Spaces, 0' ]).
ansi_format(_, Format, Arguments) :- format(Format, Arguments).
ttyflush :- flush_output(user_output).
prompt(Old, _) :- Old = '|: '.

% Streams are always UTF-8, and are flushed when that matters.
set_stream(Stream, Property) :-
    once(stream_property(Stream, mode(_))),
    ( memberchk(Property, [encoding(utf8), buffer(_), tty(_), newline(_)]) -> true ; '$error'(domain_error(stream_property, Property)) ).

is_stream(Stream) :- nonvar(Stream), catch(stream_property(Stream, mode(_)), error(_, _), fail), !.

% '$read_all'(+Stream, +Ends, -End, -String)
'$read_all'(Stream, Ends, End, String) :- Most is max_tagged_integer, '$read_until'(Stream, Ends, Most, End, String).

read_line_to_codes(Stream, Line) :-
    '$read_all'(Stream, [0'\n], End, Text),
    atom_codes(Text, Codes),
    ( End =:= -1, Codes == [] -> Line = end_of_file ; delete(Codes, 0'\r, Kept), Line = Kept ).

read_line_to_codes(Stream, Line, Tail) :-
    '$read_all'(Stream, [0'\n], End, Text),
    atom_codes(Text, Codes),
    ( End =:= -1 -> Line = Codes, Tail = [] ; append(Codes, [0'\n|Tail], Line) ).

read_line_to_string(Stream, Line) :- read_line_to_codes(Stream, Codes), ( Codes == end_of_file -> Line = Codes ; '$string'(Codes, Line) ).
read_stream_to_codes(Stream, Codes) :- '$read_all'(Stream, [], _, Text), atom_codes(Text, Codes).
read_stream_to_codes(Stream, Codes, Tail) :- read_stream_to_codes(Stream, All), append(All, Tail, Codes).

read_string(Stream, Length, String) :-
    (   var(Length) -> '$read_all'(Stream, [], _, Text), string_length(Text, Length)
    ;   '$read_until'(Stream, [], Length, _, Text)
    ),
    '$string'(Text, String).

read_string(Stream, Ends, Padding, End, String) :- '$read_all'(Stream, Ends, End, Text), split_string(Text, [], Padding, [String]).

read_file_to_string(File, String, _) :- '$reading'(File, Stream, '$read_all'(Stream, [], _, Text)), '$string'(Text, String).
read_file_to_codes(File, Codes, Options) :- '$reading'(File, Stream, '$read_all'(Stream, [], _, Text)), atom_codes(Text, All), '$with_tail'(Options, All, Codes).
read_file_to_terms(File, Terms, Options) :- '$reading'(File, Stream, '$read_terms'(Stream, All)), '$with_tail'(Options, All, Terms).

'$reading'(File, Stream, Goal) :- setup_call_cleanup(open(File, read, Stream), Goal, close(Stream)).
'$with_tail'(Options, All, List) :- ( memberchk(tail(Tail), Options) -> append(All, Tail, List) ; List = All ).
'$read_terms'(Stream, Terms) :- read(Stream, Term), ( Term == end_of_file -> Terms = [] ; Terms = [Term|Rest], '$read_terms'(Stream, Rest) ).

copy_stream_data(From, To) :- '$read_all'(From, [], _, Text), write(To, Text).
tmp_file_stream(_, File, Stream) :- tmp_file(stream, File), open(File, write, Stream).

absolute_file_name(Given, Path, Options) :-
    ( '$loading'(_, Source, _) -> file_directory_name(Source, Here) ; Here = '.' ),
    option(relative_to(Folder), Options, Here), option(extensions(Extensions), Options, ['']),
    ( memberchk(file_type(Type), Options), memberchk(Type, [prolog, source]) -> Endings = [pl|Extensions] ; Endings = Extensions ),
    format(atom(Name), '~w', [Given]), directory_file_path(Folder, Name, Base),
    (   '$member'(Ending, Endings), file_name_extension(Base, Ending, File),
        ( option(access(Access), Options), memberchk(Access, [read, exist]) -> ( exists_file(File) ; exists_directory(File) ) ; true )
    ->  absolute_file_name(File, Path)
    ;   \+ option(file_errors(fail), Options), '$error'(existence_error(source_sink, Given))
    ).

directory_file_path(Folder, File, Path) :-
    (   var(Folder) -> file_directory_name(Path, Folder), file_base_name(Path, File)
    ;   sub_atom(File, 0, _, _, /) -> Path = File
    ;   sub_atom(Folder, _, _, 0, /) -> atom_concat(Folder, File, Path)
    ;   atomic_list_concat([Folder, /, File], Path)
    ).

file_name_extension(Base, Extension, Name) :-
    (   var(Name)
    ->  ( ( Extension == '' ; atom_concat('.', _, Extension) ) -> End = Extension ; atom_concat('.', Extension, End) ),
        ( sub_atom(Base, _, _, 0, End) -> Name = Base ; atom_concat(Base, End, Name) )
    ;   sub_atom(Name, Before, 1, After, '.'), sub_atom(Name, _, After, 0, Last), \+ sub_atom(Last, _, _, _, '.'), \+ sub_atom(Last, _, _, _, /)
    ->  sub_atom(Name, 0, Before, _, Base), Extension = Last
    ;   Base = Name, Extension = ''
    ).

% Edinburgh's names.
get0(Code) :- get_code(Code).
get(Code) :- get_code(Next), ( between(0, 32, Next) -> get(Code) ; Code = Next ).
put(Character) :- ( integer(Character) -> put_code(Character) ; put_char(Character) ).
skip(Code) :- get_code(Next), ( ( Next =:= Code ; Next =:= -1 ) -> true ; skip(Code) ).

see(Source) :- '$stream_for'(Source, read, user_input, Stream), set_input(Stream).
tell(Sink) :- '$stream_for'(Sink, write, user_output, Stream), set_output(Stream).
seeing(Stream) :- current_input(Stream).
telling(Stream) :- current_output(Stream).
seen :- current_input(Stream), close(Stream).
told :- current_output(Stream), close(Stream).

'$stream_for'(Name, Mode, Standard, Stream) :-
    (   var(Name) -> '$error'(instantiation_error)
    ;   Name == user -> Stream = Standard
    ;   ( Name = '$stream'(_) ; stream_property(_, alias(Name)) ) -> Stream = Name
    ;   stream_property(Stream, file_name(Name)), stream_property(Stream, mode(Mode)) -> true
    ;   open(Name, Mode, Stream)
    ).
