:- module(dcg_high_order, [sequence//2, sequence//3, sequence//5, optional//2, foreach//2, foreach//3]).

% Grammar rules that take others.

:- meta_predicate((
    sequence(3, ?, ?, ?), sequence(3, //, ?, ?, ?), sequence(//, 3, //, //, ?, ?, ?), optional(//, //, ?, ?), foreach(0, //, ?, ?), foreach(0, //, //, ?, ?)
)).

sequence(Element, [Item|Items]) --> call(Element, Item), sequence(Element, Items).
sequence(_, []) --> [].

sequence(Element, Separator, [Item|Items]) --> call(Element, Item), separated(Element, Separator, Items).
sequence(_, _, []) --> [].

sequence(Start, Element, Separator, End, Items) --> Start, sequence(Element, Separator, Items), End, !.

separated(Element, Separator, [Item|Items]) --> Separator, !, call(Element, Item), separated(Element, Separator, Items).
separated(_, _, []) --> [].

optional(Wanted, Otherwise) --> ( Wanted -> [] ; Otherwise ).

foreach(Generator, Element) --> foreach(Generator, Element, []).
foreach(Generator, Element, Separator) --> { findall(Element, Generator, Elements) }, each(Elements, Separator).

each([], _) --> [].
each([Element|Elements], Separator) --> Element, ( { Elements == [] } -> [] ; Separator, each(Elements, Separator) ).
