% Association lists: AVL trees, each t or t(Key, Value, Height, Left, Right).

:- meta_predicate((map_assoc(1, ?), map_assoc(2, ?, ?))).

empty_assoc(t).

get_assoc(Key, t(Here, Found, _, Left, Right), Value) :-
    compare(Order, Key, Here),
    ( Order == (=) -> Value = Found ; Order == (<) -> get_assoc(Key, Left, Value) ; get_assoc(Key, Right, Value) ).

get_assoc(Key, Tree, Old, Changed, New) :- get_assoc(Key, Tree, Old), '$put'(Tree, Key, New, Changed).

gen_assoc(Key, Tree, Value) :- ( ground(Key) -> get_assoc(Key, Tree, Value) ; assoc_to_list(Tree, Pairs), '$member'(Key-Value, Pairs) ).

min_assoc(t(Here, Found, _, Left, _), Key, Value) :- ( Left == t -> Key = Here, Value = Found ; min_assoc(Left, Key, Value) ).
max_assoc(t(Here, Found, _, _, Right), Key, Value) :- ( Right == t -> Key = Here, Value = Found ; max_assoc(Right, Key, Value) ).
del_min_assoc(Tree, Key, Value, Smaller) :- min_assoc(Tree, Key, _), del_assoc(Key, Tree, Value, Smaller).
del_max_assoc(Tree, Key, Value, Smaller) :- max_assoc(Tree, Key, _), del_assoc(Key, Tree, Value, Smaller).

del_assoc(Key, t(Here, Found, _, Left, Right), Value, Tree) :-
    (   Key @< Here -> del_assoc(Key, Left, Value, New), '$balance'(Here, Found, New, Right, Tree)
    ;   Key @> Here -> del_assoc(Key, Right, Value, New), '$balance'(Here, Found, Left, New, Tree)
    ;   Value = Found, ( del_min_assoc(Right, Next, Its, New) -> '$balance'(Next, Its, Left, New, Tree) ; Tree = Left )
    ).

map_assoc(Goal, Tree) :- assoc_to_values(Tree, Values), '$map'(Values, Goal).
map_assoc(Goal, Tree, Mapped) :- '$map_tree'(Tree, Goal, Mapped).

'$map_tree'(t, _, t).
'$map_tree'(t(Key, Value, Height, Left, Right), Goal, t(Key, New, Height, NewLeft, NewRight)) :-
    '$map_tree'(Left, Goal, NewLeft), call(Goal, Value, New), '$map_tree'(Right, Goal, NewRight).

is_assoc(Tree) :- '$is_tree'(Tree), assoc_to_keys(Tree, Keys), is_ordset(Keys).

'$is_tree'(Tree) :- nonvar(Tree), ( Tree = t(_, _, Height, Left, Right) -> integer(Height), '$is_tree'(Left), '$is_tree'(Right) ; Tree == t ).

put_assoc(Key, Tree, Value, Larger) :- ( var(Tree) -> '$error'(instantiation_error) ; '$put'(Tree, Key, Value, Larger) ).

'$put'(t, Key, Value, t(Key, Value, 1, t, t)).
'$put'(t(Here, Old, Height, Left, Right), Key, Value, Tree) :-
    (   Key == Here -> Tree = t(Key, Value, Height, Left, Right)
    ;   Key @< Here -> '$put'(Left, Key, Value, New), '$balance'(Here, Old, New, Right, Tree)
    ;   '$put'(Right, Key, Value, New), '$balance'(Here, Old, Left, New, Tree)
    ).

'$balance'(Key, Value, Left, Right, Tree) :-
    '$height'(Left, L), '$height'(Right, R), Tilt is R - L,
    (   Tilt < -1
    ->  ( '$tilt'(Left, 1) -> '$rotate_left'(Left, Child) ; Child = Left ),
        '$rotate_right'(t(Key, Value, _, Child, Right), Tree)
    ;   Tilt > 1
    ->  ( '$tilt'(Right, -1) -> '$rotate_right'(Right, Child) ; Child = Right ),
        '$rotate_left'(t(Key, Value, _, Left, Child), Tree)
    ;   Height is max(L, R) + 1, Tree = t(Key, Value, Height, Left, Right)
    ).

'$rotate_left'(t(K1, V1, _, A, t(K2, V2, _, B, C)), Tree) :- '$node'(K1, V1, A, B, Left), '$node'(K2, V2, Left, C, Tree).
'$rotate_right'(t(K2, V2, _, t(K1, V1, _, A, B), C), Tree) :- '$node'(K2, V2, B, C, Right), '$node'(K1, V1, A, Right, Tree).

'$node'(Key, Value, Left, Right, t(Key, Value, Height, Left, Right)) :- '$height'(Left, L), '$height'(Right, R), Height is max(L, R) + 1.
'$tilt'(t(_, _, _, Left, Right), Tilt) :- '$height'(Left, L), '$height'(Right, R), Tilt is R - L.

'$height'(t, 0).
'$height'(t(_, _, Height, _, _), Height).

list_to_assoc(Pairs, Tree) :- '$fold'(Pairs, '$put_pair', t, Tree).
ord_list_to_assoc(Pairs, Tree) :- list_to_assoc(Pairs, Tree).

'$put_pair'(Key-Value, Tree, Larger) :- '$put'(Tree, Key, Value, Larger).

assoc_to_list(Tree, Pairs) :- '$in_order'(Tree, Pairs, []).
assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).

'$in_order'(t, Tail, Tail).
'$in_order'(t(Key, Value, _, Left, Right), Pairs, Tail) :- '$in_order'(Left, Pairs, [Key-Value|Rest]), '$in_order'(Right, Rest, Tail).
