:- use_module(modules/shapes).
:- use_module(modules/words, except([area/2 as region])).

helper(mine, mine).
from_user(here).
positive(X) :- X > 0.
extra:fact(1).
extra:(rule(X) :- fact(X)).

case((area(square(3), _), region(_, _), helper(_, _), shout(_))).
case((3 fits 9, \+ 4 fits 9)).
case((each(positive, [1, 2]), \+ each(positive, [0]), all_short([a, b]))).
case((remember(1), remembered(_), shapes:fact(_), \+ catch(fact(_), _, fail))).
case(letter(_, _, _)).
case(shapes:nothing).
case((phrase(word(_), [w]), phrase(shapes:letter(_), [l]))).
case((where(x, _), where(m:x, _), shapes:where(x, _))).
case((asks_user(_), pairs(_))).
case((extra:rule(_), assertz(other:p(1)), other:p(_), retract(other:p(1)), \+ other:p(_))).
case((predicate_property(area(_, _), imported_from(_)), current_predicate(shapes:helper/_), \+ current_predicate(letter/_))).
case((M = shapes, M:helper(2, _), call(shapes:helper, 3, _), lists:append([a], [b], _), strip_module(a:b:c, _, _))).
case((clause(shapes:helper(2, _), _), current_module(words))).
