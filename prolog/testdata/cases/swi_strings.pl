% Strings, and what else the dialect changes.
:- set_prolog_flag(double_quotes, string).

greeting --> "hi ", name.
name --> "you".

case((X = "text", string(X), atomic(X), \+ atom(X), \+ is_list(X))).
case(msort([b, "a", 1, f(x), "B", a, 2.0], _)).
case(("abc" == "abc", "abc" \== abc, "abc" @< "abd", "abcdefgh" \= "abcdefghi")).
case(string_concat(_, _, "ab")).
case(string_concat(abc, 12, _)).
case(string_concat("ab", _, abcd)).
case(sub_string("héllo", _, 2, 1, _)).
case(sub_string("banana", _, _, _, "an")).
case(sub_atom("banana", 1, 2, _, _)).
case(split_string("a, b ,c", ",", " ", _)).
case(split_string("/a//b/", "/", "", _)).
case(split_string("  a  b ", " ", " ", _)).
case(split_string("", ",", "", _)).
case(split_string(" a b ", "", " ", _)).
case((string_chars(S, [a, b]), string_codes(S, _), string_length(S, _), string_upper(S, _), string_lower("É", _))).
case((string_code(2, "aéb", _), \+ string_code(4, "aéb", _))).
case((number_string(_, "42"), \+ number_string(_, "4x"), number_string(1.5, _))).
case((atom_string(_, "a b"), atom_string(12, _), string_to_atom("x", _), text_to_string(hello, _))).
case((term_string(_, "f(X, Y, X)"), term_string(g('A', "s"), _), term_to_atom(h("s"), _))).
case((atom_length("abc", _), atom_codes("ab", _), atom_chars(_, "ab"), atom_number("12", _), number_codes(_, "12"), upcase_atom("a", _))).
case((atomic_list_concat([a, "b", 1], _), atomic_list_concat(_, ',', "a,b"), atom_concat("a", "b", _))).
case((with_output_to(string(_), (write("a"), writeq("b\n\""), print("c"))), format(string(_), "~a ~s ~w ~q", ["a", "b", "c", "d"]))).
case((normalize_space(atom(_), "  a   b "), normalize_space(string(_), a))).
case((string_lines("a\nb\n", _), string_lines(_, ["a", "b"]))).
case((indent_lines("> ", "a\n\nb", _), dedent_lines("  a\n   b", _, []))).
case(interpolate_string("{Hi,Hello} {Name} {x}!", _, ['Name' = you], [])).
case(\+ \+ (open_string("ab\ncd", S), read_line_to_string(S, "ab"), read_string(S, 2, "cd"), read_line_to_string(S, end_of_file), close(S))).
case(findall(E-T, (open_string(" a, b", S), read_string(S, ",", " ", E, T)), _)).
case(findall(T, (open_string("f(x). ", S), read(S, T)), _)).
case((string_codes("hi you", C), phrase(greeting, C))).
case((assertz(said("one", 1)), assertz(said("two", 2)), said("two", _))).
case(_ is "a" + 0).
case((functor([a], _, _), [a|b] =.. _, _ =.. ['[|]', 1, []], \+ atom([]), atomic([]))).
case((current_prolog_flag(dialect, _), current_prolog_flag(bounded, _))).
case((is_of_type(text, "a"), must_be(string, a))).
