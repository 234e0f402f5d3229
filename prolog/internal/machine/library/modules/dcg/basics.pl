:- module(dcg_basics, [
    white//0, whites//0, blank//0, blanks//0, blanks_to_nl//0, nonblank//1, nonblanks//1, string//1, string_without//2, remainder//1,
    eos//0, eol//0, digit//1, digits//1, integer//1, float//1, number//1, xdigit//1, xdigits//1, xinteger//1, alpha_to_lower//1,
    atom//1, prolog_var_name//1, prolog_symbol//1, csym//1, csyms//1
]).

% Grammar rules over lists of codes.

% one(+Type, ?Code) reads a code, and all(+Type, -Codes) as many as there are.
one(Type, Code) --> [Code], { nonvar(Code), code_type(Code, Type) }.
all(Type, Codes) --> ( one(Type, Code) -> { Codes = [Code|Rest] }, all(Type, Rest) ; { Codes = [] } ).

white --> one(white, _).
whites --> all(white, _).
blank --> one(space, _).
blanks --> all(space, _).
blanks_to_nl --> ( `\n` -> [] ; blank -> blanks_to_nl ; eos ).
nonblank(Code) --> one(graph, Code).
nonblanks(Codes) --> all(graph, Codes).
csym(Code) --> one(csym, Code).
csyms(Codes) --> all(csym, Codes).

string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

string_without(Ends, Codes) --> { is_list(Ends) -> Stops = Ends ; string_codes(Ends, Stops) }, up_to(Stops, Codes).

up_to(Stops, Codes) --> ( [Code], { \+ memberchk(Code, Stops) } -> { Codes = [Code|Rest] }, up_to(Stops, Rest) ; { Codes = [] } ).

remainder(Rest, Rest, []).
eos([], []).
eol --> ( `\n` -> [] ; `\r\n` -> [] ; eos ).

digit(Code) --> one(digit(_), Code).
digits(Codes) --> ( digit(Code) -> { Codes = [Code|Rest] }, digits(Rest) ; { Codes = [] } ).

% Given a value, these write it.
integer(Value) --> ( { integer(Value) } -> written('~d', Value) ; signed(Codes), { number_codes(Value, Codes) } ).
float(Value) --> ( { float(Value) } -> written('~w', Value) ; number(Number), { Value is float(Number) } ).

number(Value) -->
    (   { nonvar(Value) } -> written('~w', Value)
    ;   signed(Whole),
        ( `.`, digit(First) -> digits(Rest), { Fraction = [0'., First|Rest] } ; { Fraction = [] } ),
        ( [E], { memberchk(E, `eE`) }, signed(Power) -> { Exponent = [0'e|Power] } ; { Exponent = [] } ),
        { Fraction == [], Exponent \== [] -> Middle = `.0` ; Middle = Fraction },
        { append([Whole, Middle, Exponent], Codes), number_codes(Value, Codes) }
    ).

signed(Codes) --> ( `-` -> { Codes = [0'-, First|Rest] } ; ( `+` -> [] ; [] ), { Codes = [First|Rest] } ), digit(First), digits(Rest).
written(Format, Value, Codes, Tail) :- format(codes(Codes, Tail), Format, [Value]).

xdigit(Weight) --> one(xdigit(Weight), _).
xdigits(Weights) --> ( xdigit(Weight) -> { Weights = [Weight|Rest] }, xdigits(Rest) ; { Weights = [] } ).
xinteger(Value) --> ( { integer(Value) } -> written('~16r', Value) ; xdigits([First|Rest]), { foldl(next_digit, Rest, First, Value) } ).

next_digit(Weight, Before, After) :- After is 16 * Before + Weight.

alpha_to_lower(Lower) --> [Code], { nonvar(Code) -> code_type(Code, alpha), code_type(Code, to_lower(Lower)) ; Code = Lower }.
atom(Atom) --> { nonvar(Atom) }, written('~w', Atom).
prolog_var_name(Name) --> ( one(upper, First) -> [] ; `_`, { First = 0'_ } ), csyms(Rest), { atom_codes(Name, [First|Rest]) }.
prolog_symbol(Symbol) --> symbols([First|Rest]), { atom_codes(Symbol, [First|Rest]) }.

symbols(Codes) --> ( [Code], { memberchk(Code, `+-*/\\^<>=~:.?@#&$`) } -> { Codes = [Code|Rest] }, symbols(Rest) ; { Codes = [] } ).
