% Big integers: the 200,000th Fibonacci number.
bench :- fib(200000, 0, 1, _).

fib(N, A, B, F) :- ( N =:= 0 -> F = A ; C is A + B, M is N - 1, fib(M, B, C, F) ).
