enable_recursion.

head_pred(sum, 2).  type(sum, (list, int)).     direction(sum, (in, out)).
body_pred(head, 2). type(head, (list, int)).    direction(head, (in, out)).
body_pred(tail, 2). type(tail, (list, list)).   direction(tail, (in, out)).
body_pred(empty, 1). type(empty, (list,)).      direction(empty, (in,)).
body_pred(zero, 1). type(zero, (int,)).         direction(zero, (out,)).
body_pred(one, 1).  type(one, (int,)).          direction(one, (out,)).
body_pred(add, 3).  type(add, (int, int, int)). direction(add, (in, in, out)).
