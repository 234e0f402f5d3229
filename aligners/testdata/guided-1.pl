% A relation that the corpus lacks fails.
:- dynamic((amod/2, aux/2, aux_pass/2, case/2, compound/2, det/2, nmod/2, nsubj/2, nsubj_pass/2,
   obj/2, obl/2, punct/2)).

% covers 32 of 39 (0.82); isomorphic
alignment(S, T) :- det(S, A), anchor(A, B), det(T, B).

% covers 32 of 36 (0.89); isomorphic
alignment(S, T) :- det(A, S), anchor(A, B), det(B, T).

% covers 20 of 23 (0.87); isomorphic
alignment(S, T) :- punct(S, A), anchor(A, B), punct(T, B).

% covers 20 of 23 (0.87); isomorphic
alignment(S, T) :- punct(A, S), anchor(A, B), punct(B, T).

% covers 17 of 20 (0.85); isomorphic
alignment(S, T) :- nsubj(A, S), anchor(A, B), nsubj(B, T).

% covers 16 of 19 (0.84); isomorphic
alignment(S, T) :- nsubj(S, A), anchor(A, B), nsubj(T, B).

% covers 14 of 18 (0.78); isomorphic
alignment(S, T) :- obj(A, S), anchor(A, B), obj(B, T).

% covers 14 of 17 (0.82); isomorphic
alignment(S, T) :- obj(S, A), anchor(A, B), obj(T, B).

% covers 13 of 16 (0.81); isomorphic
alignment(S, T) :- amod(A, S), anchor(A, B), amod(B, T).

% covers 13 of 16 (0.81); isomorphic
alignment(S, T) :- amod(S, A), anchor(A, B), amod(T, B).

% covers 7 of 10 (0.70); isomorphic
alignment(S, T) :- case(A, S), anchor(A, B), case(B, T).

% covers 7 of 10 (0.70); isomorphic
alignment(S, T) :- case(S, A), anchor(A, B), case(T, B).

% covers 6 of 9 (0.67); isomorphic
alignment(S, T) :- obl(S, A), anchor(A, B), obl(T, B).

% covers 6 of 9 (0.67); isomorphic
alignment(S, T) :- obl(A, S), anchor(A, B), obl(B, T).

% covers 5 of 9 (0.56); non-isomorphic
alignment(S, T) :- compound(S, A), anchor(A, B), nmod(T, B).

% covers 5 of 8 (0.62); non-isomorphic
alignment(S, T) :- compound(A, S), anchor(A, B), nmod(B, T).

% covers 3 of 6 (0.50); non-isomorphic
alignment(S, T) :- det(S, A), anchor(A, B), det(Y, B), nmod(T, Y).

% covers 3 of 11 (0.27); non-isomorphic
alignment(S, T) :- compound(X, S), det(X, A), anchor(A, B), det(T, B).

% covers 3 of 8 (0.38); non-isomorphic
alignment(S, T) :- det(A, S), anchor(A, B), nmod(B, Y), det(Y, T).

% covers 3 of 8 (0.38); non-isomorphic
alignment(S, T) :- det(X, S), compound(X, A), anchor(A, B), det(B, T).

% covers 2 of 5 (0.40); isomorphic
alignment(S, T) :- nsubj_pass(A, S), anchor(A, B), nsubj_pass(B, T).

% covers 2 of 5 (0.40); isomorphic
alignment(S, T) :- nsubj_pass(S, A), anchor(A, B), nsubj_pass(T, B).

% covers 2 of 6 (0.33); non-isomorphic
alignment(S, T) :- aux_pass(A, S), anchor(A, B), aux(B, T).

% covers 2 of 5 (0.40); non-isomorphic
alignment(S, T) :- aux_pass(S, A), anchor(A, B), aux(T, B).

% covers 2 of 5 (0.40); isomorphic
alignment(S, T) :- aux_pass(S, A), anchor(A, B), aux_pass(T, B).

% covers 2 of 5 (0.40); isomorphic
alignment(S, T) :- aux_pass(A, S), anchor(A, B), aux_pass(B, T).
