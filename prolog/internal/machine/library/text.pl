% Atoms, characters and strings.

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).
atomic_list_concat(Parts, Atom) :- must_be(ground, Parts), atomic_list_concat(Parts, '', Atom).
atom_to_term(Atom, Term, Bindings) :- read_term_from_atom(Atom, Term, [variable_names(Bindings)]).

term_to_atom(Term, Atom) :-
    (   var(Atom)
    ->  term_variables(Term, Variables), '$fold'(Variables, Names, '$name_variable', 0, _),
        with_output_to(atom(Atom), write_term(Term, [quoted(true), variable_names(Names)]))
    ;   read_term_from_atom(Atom, Term, [])
    ).

'$name_variable'(Variable, Name = Variable, N, Next) :- format(atom(Name), '~w', ['$VAR'(N)]), Next is N + 1.

name(Atomic, Codes) :-
    (   nonvar(Atomic) -> atom_codes(Atomic, Codes)
    ;   atom_codes(Atom, Codes), ( atom_number(Atom, Number) -> Atomic = Number ; Atomic = Atom )
    ).

char_type(Character, Type) :- '$char_type'(Character, Type, chars).
code_type(Character, Type) :- '$char_type'(Character, Type, codes).

'$char_type'(Character, Type, Spelling) :-
    (   var(Character) -> between(0, 255, Code), char_code(Char, Code), '$spelled'(Spelling, Char, Character)
    ;   '$text'([Character], Char)
    ),
    '$has_type'(Type, Char, Spelling).

'$has_type'(digit(Weight), Char, _) :- !, char_code(Char, Code), between(0'0, 0'9, Code), Weight is Code - 0'0.
'$has_type'(xdigit(Weight), Char, _) :- !, downcase_atom(Char, Lower), once(sub_atom('0123456789abcdef', Weight, 1, _, Lower)).
'$has_type'(upper(Lower), Char, Spelling) :- !, '$in_class'(Char, upper), downcase_atom(Char, Other), '$spelled'(Spelling, Other, Lower).
'$has_type'(lower(Upper), Char, Spelling) :- !, '$in_class'(Char, lower), upcase_atom(Char, Other), '$spelled'(Spelling, Other, Upper).
'$has_type'(to_lower(Lower), Char, Spelling) :- !, downcase_atom(Char, Other), '$spelled'(Spelling, Other, Lower).
'$has_type'(to_upper(Upper), Char, Spelling) :- !, upcase_atom(Char, Other), '$spelled'(Spelling, Other, Upper).
'$has_type'(Class, Char, _) :- '$in_class'(Char, Class).

'$spelled'(chars, Char, Char).
'$spelled'(codes, Char, Code) :- char_code(Char, Code).

gensym(Base, Atom) :-
    atom_concat('$gensym_', Base, Key),
    '$global'(Key, 0, Last), Next is Last + 1, nb_setval(Key, Next),
    atomic_list_concat([Base, Next], Atom).

atomic_concat(A, B, Atom) :- atomic_list_concat([A, B], Atom).
reset_gensym(Base) :- atom_concat('$gensym_', Base, Key), nb_delete(Key).

sub_atom_icasechk(Atom, Start, Part) :- downcase_atom(Atom, Whole), downcase_atom(Part, Lower), once(sub_atom(Whole, Start, _, _, Lower)).

normalize_space(Sink, Text) :-
    Blanks = ` \t\n\r`, split_string(Text, Blanks, Blanks, Parts), exclude('$is_empty', Parts, Words), '$join_with'(Words, ' ', Joined),
    format(Sink, '~w', [Joined]).

'$is_empty'(Text) :- string_length(Text, 0).

'$join_with'([], _, Joined) :- '$join'([], Joined).
'$join_with'([First|Texts], Separator, Joined) :- '$separated'(Texts, Separator, Rest), '$join'([First|Rest], Joined).

'$separated'([], _, []).
'$separated'([Text|Texts], Separator, [Separator, Text|Rest]) :- '$separated'(Texts, Separator, Rest).

% These take any text. They give strings to a program that has asked for those, and otherwise atoms.

atom_string(Atom, String) :- ( var(Atom) -> '$text'(String, Atom) ; '$string'(Atom, String) ).
string_to_atom(String, Atom) :- ( var(String) -> '$string'(Atom, String) ; '$text'(String, Found), ( var(Atom) -> Atom = Found ; '$text'(Atom, Found) ) ).
text_to_string(Text, String) :- '$string'(Text, String).
atomics_to_string(Parts, String) :- '$join'(Parts, String).
atomics_to_string(Parts, Separator, String) :- '$join_with'(Parts, Separator, String).
term_string(Term, String) :- ( var(String) -> term_to_atom(Term, Atom), '$string'(Atom, String) ; read_term_from_atom(String, Term, []) ).

term_string(Term, String, Options) :-
    ( var(String) -> with_output_to(string(String), write_term(Term, [quoted(true)|Options])) ; read_term_from_atom(String, Term, Options) ).

number_string(Number, String) :-
    ( var(String) -> must_be(number, Number), '$string'(Number, String) ; split_string(String, [], ` \t\n`, [Bare]), atom_number(Bare, Number) ).

% The result is of the same type as the parts.
text_concat(A, B, Whole) :-
    (   '$member'(Text, [A, B, Whole]), string(Text) -> string_concat(A, B, Whole)
    ;   is_list(A), is_list(B), A-B \== []-[] -> append(A, B, Whole)
    ;   atom_concat(A, B, Whole)
    ).

string_lines(String, Lines) :-
    (   var(String)
    ->  append(Lines, [''], Ended), '$join_with'(Ended, '\n', String)
    ;   split_string(String, `\n`, `\r`, Parts), ( append(Front, [Last], Parts), '$is_empty'(Last) -> Lines = Front ; Lines = Parts )
    ).

indent_lines(Prefix, Text, Indented) :- indent_lines('$is_not_blank', Prefix, Text, Indented).

:- meta_predicate(indent_lines(1, +, +, -)).

indent_lines(Filter, Prefix, Text, Indented) :-
    split_string(Text, `\n`, [], Lines), '$map'(Lines, New, '$indent'(Filter, Prefix)), '$join_with'(New, '\n', Indented).

'$indent'(Filter, Prefix, Line, New) :- ( call(Filter, Line) -> '$join'([Prefix, Line], New) ; New = Line ).
'$is_not_blank'(Line) :- split_string(Line, [], ` \t`, [Bare]), \+ '$is_empty'(Bare).

% Takes off the blanks that all lines start with.
dedent_lines(Text, Dedented, Options) :-
    option(chars(Blanks), Options, ` \t`),
    split_string(Text, `\n`, [], Lines), include('$is_not_blank', Lines, Filled),
    '$map'(Filled, Indents, '$indentation'(Blanks)), ( min_list(Indents, Least) -> true ; Least = 0 ),
    '$map'(Lines, New, '$dedent'(Least)), '$join_with'(New, '\n', Dedented).

'$indentation'(Blanks, Line, Count) :- ( sub_string(Line, Count, 1, _, Letter), \+ sub_string(Blanks, _, 1, _, Letter) -> true ; string_length(Line, Count) ).
'$dedent'(Count, Line, New) :- ( '$is_not_blank'(Line) -> sub_string(Line, Count, _, 0, New) ; New = '' ).

% Fills in {Name} and {Name,Default} from a list of Name = Value, and with goals(true) {@Goal} by its output.
:- meta_predicate(interpolate_string(:, -, +, +)).

interpolate_string(Qualified, Filled, Values, Options) :-
    strip_module(Qualified, M, Text), string_codes(Text, Codes), '$interpolate'(Codes, filling(M, Values, Options), Parts), '$join'(Parts, Filled).

'$interpolate'([], _, []).
'$interpolate'([Code|Codes], Filling, [Part|Parts]) :-
    (   Code == 0'{, once(append(Inside, [0'}|Rest], Codes)), '$field'(Inside, Filling, Part) -> true ; Part = [Code], Rest = Codes ),
    '$interpolate'(Rest, Filling, Parts).

'$field'([0'@|Codes], filling(M, Values, Options), Part) :- !,
    ( option(goals(true), Options) -> true ; '$error'(permission_error(interpolate, goal, Codes)) ),
    read_term_from_atom(Codes, Goal, [variable_names(Names)]), '$map'(Names, '$given'(Values)),
    with_output_to(codes(Part), M:Goal).
'$field'(Codes, filling(_, Values, _), Part) :-
    ( append(Letters, [0',|Default], Codes) -> true ; Letters = Codes ),
    Letters = [First|_], ( First == 0'_ -> true ; code_type(First, upper) ), forall('$member'(Code, Letters), code_type(Code, csym)),
    atom_codes(Name, Letters),
    (   memberchk(Name = Value, Values) -> format(codes(Part), '~w', [Value])
    ;   nonvar(Default) -> Part = Default
    ;   '$error'(existence_error(template_var, Name))
    ).

'$given'(Values, Binding) :- ignore(memberchk(Binding, Values)).
