:- set_prolog_flag(double_quotes, codes).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).

age(ann, 30, f). age(bob, 40, m). age(cy, 30, m). age(di, 25, f).
tree(Tree) :- numlist(1, 20, Keys), pairs_keys_values(Pairs, Keys, Keys), list_to_assoc(Pairs, Tree).
without(Key, Tree, Smaller) :- del_assoc(Key, Tree, _, Smaller), is_assoc(Smaller).
add(A, B, C, D) :- D is A + B + C.
add(A, B, C, D, E, F) :- F is A + B + C + D + E.

case(aggregate_all(r(count, sum(A), max(A), bag(N)), age(N, A, _), _)).
case(aggregate_all(count, A, age(_, A, _), _)).
case(aggregate_all(sum(A), A, age(_, A, _), _)).
case((aggregate_all(max(A, N), age(N, A, _), _), aggregate_all(min(A), age(_, A, _), _), aggregate_all(set(A), age(_, A, _), _))).
case((aggregate_all(sum(X), member(X, [1, 2.5]), _), aggregate_all(sum(X), fail, _), \+ aggregate_all(max(X), fail, _))).
case(aggregate(count, N^A^age(N, A, _), _)).
case(aggregate(r(max(A), count), N^age(N, A, _), _)).
case(aggregate(sum(A), A, N^S^age(N, A, S), _)).
case(foreach(member(X, [1, 2]), X < 3)).
case(distinct(A, age(_, A, _))).
case(findall(X, distinct(member(X, [1, f(_), 1, f(_), 2])), _)).
case(aggregate_all(count, distinct(X, (between(1, 500, I), X is I mod 77)), _)).
case(limit(2, order_by([desc(A), asc(N)], age(N, A, _)))).
case(findall(S-Names, group_by(S, N, age(N, _, S), Names), _)).
case(findnsols(3, N, age(N, _, _), _)).
case((max_member(@=<, _, [1, 3, 2]), min_member(@=<, _, [2, 1, 3]))).
case((foldl(add, [1, 2], [3, 4], 0, _), scanl(add, [1, 2], [3, 4], 0, _), foldl(add, [1], [2], [3], [4], 0, _))).
case(findall(Ks, (tree(T), foldl(without, [8, 1, 20, 12, 4, 5, 6, 7], T, U), assoc_to_keys(U, Ks)), _)).
case(findall(r(A, B, C, D), (tree(T), min_assoc(T, A, _), max_assoc(T, B, _), del_min_assoc(T, _, _, U), min_assoc(U, C, _), del_max_assoc(U, D, _, _)), _)).
case(findall(K-V, (list_to_assoc([b-1, a-2], T), map_assoc(succ, T, U), get_assoc(a, U, 3, W, 9), gen_assoc(K, W, V)), _)).
case((ord_union([a, c], [b, c], _, _), ord_intersection([a, c], [b, c], _, _), ord_intersection([[a, b], [b, c]], _), ord_seteq([a], [a]))).
case((ord_memberchk(b, [a, b]), \+ ord_memberchk(b, [a, c]))).
case((option(a(_), [b(1), a(2)]), option(c(_), [], 3), option(d(_), [d = 4]), \+ option(a(1), [a(2), a(1)]))).
case((select_option(a(_), [b(1), a(2)], _), select_option(c(_), [b(1)], _, 3), merge_options([a(1)], [a(2), b(3)], _))).
case((sub_term(X, f(a, g(b))), atom(X))).
case((mapargs(succ, f(1, 2), _), mapsubterms([a, b]>>true, f(a, g(a)), _), occurrences_of_term(a, f(a, a), _))).
case((divmod(-7, 2, _, _), _ is -7 div 2, _ is -7 rem 2, _ is popcount(255), _ is 1 << 62)).
case((file_name_extension(_, _, 'a.b.txt'), file_name_extension(a, pl, _), file_base_name('a/b.c', _), directory_file_path(a, b, _))).
case(phrase((blanks, integer(_), whites, number(_), blank, float(_), eos), `  -12 3.5e2 7.5`)).
case(phrase((string_without(`,`, _), `,`, string(_), `.`, remainder(_)), `ab,c.d.`)).
case(phrase((digits(_), nonblanks(_), blanks_to_nl, xinteger(_), eol, prolog_var_name(_)), `12ab \nfF\nX1`)).
case((phrase((integer(12), atom(ab), float(1.5), xinteger(255)), Codes), atom_codes(_, Codes))).
case(phrase((alpha_to_lower(_), digit(_), xdigit(_), nonblank(_), white), `Q1f! `)).
case(phrase(sequence(`[`, integer, `,`, `]`, _), `[1,2,3]`)).
case(phrase((sequence(digit, _), optional(`x`, [])), `12x`)).
case(phrase(foreach(member(X, [1, 2]), integer(X), `,`), _)).
