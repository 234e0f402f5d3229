% The solutions of a goal: counted, summed, limited and ordered.

:- meta_predicate((
    findall(?, 0, -, ?), findnsols(+, ?, 0, -), aggregate_all(?, 0, -), aggregate_all(?, ?, 0, -), aggregate(?, ^, -), aggregate(?, ?, ^, -),
    foreach(0, 0), limit(+, 0), offset(+, 0), order_by(+, 0), call_nth(0, ?), distinct(0), distinct(?, 0), reduced(0), reduced(?, 0, +),
    group_by(?, ?, 0, -)
)).

findall(Template, Goal, List, Tail) :- findall(Template, Goal, Found), append(Found, Tail, List).

aggregate_all(Kind, _, _) :- var(Kind), !, '$error'(instantiation_error).
aggregate_all(count, Goal, Count) :- !,
    Counter = count(0),
    (   call(Goal), '$tick'(Counter, _), fail
    ;   arg(1, Counter, Count)
    ).
aggregate_all(sum(Expression), Goal, Sum) :- !,
    Total = total(0),
    (   call(Goal), arg(1, Total, Old), New is Old + Expression, nb_setarg(1, Total, New), fail
    ;   arg(1, Total, Sum)
    ).
aggregate_all(Kind, Goal, Result) :-
    (   '$aggregation'(Kind, Template, List, Result, Reduce)
    ->  findall(Template, Goal, List), call(Reduce)
    ;   '$error'(type_error(aggregate_template, Kind))
    ).

aggregate_all(Kind, Discriminator, Goal, Result) :- findall(Discriminator-Kind, Goal, Pairs), sort(Pairs, Set), '$aggregate_pairs'(Kind, Set, Result).
aggregate(Kind, Goal, Result) :- bagof(Kind, Goal, Kinds), aggregate_all(Kind, '$member'(Kind, Kinds), Result).
aggregate(Kind, Discriminator, Goal, Result) :- setof(Discriminator-Kind, Goal, Set), '$aggregate_pairs'(Kind, Set, Result).

'$aggregate_pairs'(Kind, Pairs, Result) :- aggregate_all(Kind, '$member'(_-Kind, Pairs), Result).
'$tick'(Counter, Count) :- arg(1, Counter, Old), Count is Old + 1, nb_setarg(1, Counter, Count).

'$aggregation'(count, x, List, Count, length(List, Count)).
'$aggregation'(bag(X), X, List, Bag, Bag = List).
'$aggregation'(set(X), X, List, Set, sort(List, Set)).
'$aggregation'(sum(X), X, List, Sum, '$sum'(List, 0, Sum)).
'$aggregation'(max(X), X-_, List, Max, '$extreme'(List, @>=, Max, _)).
'$aggregation'(min(X), X-_, List, Min, '$extreme'(List, @=<, Min, _)).
'$aggregation'(max(X, Witness), X-Witness, List, max(Max, Best), '$extreme'(List, @>=, Max, Best)).
'$aggregation'(min(X, Witness), X-Witness, List, min(Min, Best), '$extreme'(List, @=<, Min, Best)).
'$aggregation'(Compound, Compound, Rows, Result, '$aggregate_each'(Compound, Rows, Result)) :-
    compound(Compound), Compound =.. [_|Kinds], forall('$member'(Kind, Kinds), ( nonvar(Kind), '$aggregation'(Kind, _, _, _, _) )).

'$aggregate_each'(Compound, Rows, Result) :- mapargs('$aggregate_part'(Compound, Rows), Compound, Result).
'$aggregate_part'(Compound, Rows, Kind, Result) :- aggregate_all(Kind, '$member'(Compound, Rows), Result).

% Keys are compared by value if all can be evaluated, and otherwise as terms.
'$extreme'(Pairs, Order, Key, Witness) :-
    catch('$map'(Pairs, Keyed, '$evaluate_key'), error(type_error(evaluable, _), _), Keyed = Pairs),
    sort(1, Order, Keyed, [Key-Witness|_]).

'$evaluate_key'(Expression-Witness, Value-Witness) :- Value is Expression.

limit(Count, Goal) :- Count == infinite, !, call(Goal).
limit(Count, Goal) :- Count > 0, call_nth(Goal, Nth), ( Nth =:= Count -> ! ; true ).
offset(Count, Goal) :- call_nth(Goal, Nth), Nth > Count.

% The last key is sorted on first, and each sort is stable.
order_by(Keys, Goal) :-
    term_variables(Goal, Variables),
    findall(Keys-Variables, Goal, Rows),
    '$order'(Keys, 1, Rows, Sorted),
    '$member'(_-Variables, Sorted).

'$order'([], _, Rows, Rows).
'$order'([Key|Keys], Place, Rows, Sorted) :-
    ( Key = asc(_) -> Order = (@=<) ; Key = desc(_) -> Order = (@>=) ; '$error'(domain_error(order_specifier, Key)) ),
    Next is Place + 1,
    '$order'(Keys, Next, Rows, ByLaterKeys),
    map_list_to_pairs('$order_key'(Place), ByLaterKeys, Pairs),
    sort(1, Order, Pairs, SortedPairs),
    pairs_values(SortedPairs, Sorted).

'$order_key'(Place, Keys-_, Key) :- nth1(Place, Keys, Key).

call_nth(Goal, Nth) :-
    Counter = count(0),
    call(Goal),
    '$tick'(Counter, Seen),
    ( nonvar(Nth) -> Seen =:= Nth, ! ; Nth = Seen ).

distinct(Goal) :- distinct(Goal, Goal).
reduced(Goal) :- distinct(Goal, Goal).
reduced(Witness, Goal, _) :- distinct(Witness, Goal).

% The witnesses so far are in a hash table that backtracking leaves alone.
distinct(Witness, Goal) :-
    term_variables(Witness, Variables),
    Seen = seen(0, buckets([], [], [], [])),
    call(Goal),
    copy_term_nat(Variables, Key),
    '$is_new'(Key, Seen).

'$is_new'(Key, Seen) :-
    Seen = seen(Count, Buckets),
    '$bucket'(Key, Buckets, Place, Keys), \+ ( '$member'(Old, Keys), Old =@= Key ),
    nb_setarg(Place, Buckets, [Key|Keys]),
    Next is Count + 1, nb_setarg(1, Seen, Next),
    (   functor(Buckets, _, Next)
    ->  Size is 4 * Next, length(Empty, Size), '$map'(Empty, =([])), Larger =.. [buckets|Empty],
        Buckets =.. [_|Lists], append(Lists, All), '$map'(All, '$rehash'(Larger)), nb_setarg(2, Seen, Larger)
    ;   true
    ).

'$bucket'(Key, Buckets, Place, Keys) :- variant_hash(Key, Hash), functor(Buckets, _, Size), Place is Hash mod Size + 1, arg(Place, Buckets, Keys).
'$rehash'(Buckets, Key) :- '$bucket'(Key, Buckets, Place, Keys), setarg(Place, Buckets, [Key|Keys]).

group_by(By, Template, Goal, Bag) :-
    term_variables(By-Template, Kept), term_variables(Kept-Goal, All), append(Kept, Others, All),
    bagof(Template, Others^Goal, Bag).

% Gives the solutions in lists of Count, and then those that are left.
findnsols(Count, Template, Goal, List) :-
    must_be(positive_integer, Count),
    Chunk = chunk(0, []),
    copy_term(Template-Goal, Item-Copy),
    (   call(Copy),
        Chunk = chunk(Size, Items), Next is Size + 1,
        (   Next =:= Count
        ->  reverse([Item|Items], Found), nb_setarg(1, Chunk, 0), nb_setarg(2, Chunk, [])
        ;   nb_setarg(1, Chunk, Next), nb_setarg(2, Chunk, [Item|Items]), fail
        )
    ;   arg(2, Chunk, Items), reverse(Items, Found)
    ),
    List = Found.

% The variables of Goal that Generator lacks are shared by all the calls.
foreach(Generator, Goal) :-
    term_variables(Generator, Own), term_variables(Own-Goal, All), append(Own, Shared, All),
    findall(Own, Generator, Rows),
    '$map'(Rows, '$call_row'(Own-Shared-Goal)).

'$call_row'(Template, Row) :- Template = _-Shared-_, copy_term_nat(Template, Row-Shared-Goal), call(Goal).

free_variables(Goal, Bound, Known, Free) :-
    '$strip_carets'(Goal, Inner, Bound-Known, Hidden), term_variables(Hidden, Old), term_variables(Old-Inner, All),
    append(Old, New, All), reverse(New, Newest), append(Newest, Known, Free).
