% What a background may call of Aleph's. Its own definitions replace these.

:- op(500, fy, #).

modeh(Recall, Literal) :- '$ilp_declare'(modeh(Recall, Literal)).
modeb(Recall, Literal) :- '$ilp_declare'(modeb(Recall, Literal)).
mode(Recall, Literal) :- '$ilp_declare'(mode(Recall, Literal)).
determination(Target, Helper) :- '$ilp_declare'(determination(Target, Helper)).
set(Name, Value) :- '$ilp_declare'(set(Name, Value)).
aleph_set(Name, Value) :- '$ilp_declare'(set(Name, Value)).

setting(Name, Value) :- '$ilp_setting'(Name, Value).
aleph_setting(Name, Value) :- '$ilp_setting'(Name, Value).
example(Number, Side, Example) :- '$ilp_example'(Number, Side, Example).

aleph_random(X) :- X is random_float.
aleph_member(Item, List) :- member(Item, List).
aleph_member1(Item, List) :- memberchk(Item, List).
aleph_delete(Item, List, Rest) :- select(Item, List, Rest).
aleph_reverse(List, Reversed) :- reverse(List, Reversed).
