% A relation that the corpus lacks fails.
:- dynamic((det/2)).
target_class(Word, like_le) :- form(Word, Form), memberchk(Form, [le, la, les]).
:- discontiguous((alignment/2)).

%% == Verbs and their dependents ==

% covers 90 of 120 (0.75); isomorphic; weight 2.37
alignment(S, T) :- governs(S, A), anchor(A, B), governs(T, B), upos(T, verb).

% covers 97 of 100 (0.97); weight 1.2
misalignment(_, T) :- det(_, T), target_class(T, like_le).

% A remark of the user's.
% covers 20 of 80 (0.25); non-isomorphic; weight 2; pinned
alignment(S, T) :- det(A, S), anchor(A, B), governs(Y, B), det(Y, T), T\==B.

% weight 1.98
alignment(S, T) :- anchor(S, B), next_word(T, B).

must_align(S, T) :- lemma(S, speaker), lemma(T, orateur).

never_align(S, T) :- upos(S, det), upos(T, verb).

% governs(Head, Dependent), by any relation. Built into hornalign; defined here for other Prologs.
:- dynamic(governs_fact/2).
governs(Head, Dependent) :-
    (   governs_fact(_, _)
    ->  true
    ;   forall(( current_predicate(Name/2), \+ memberchk(Name, [anchor, form, lemma, governs_fact]),
                 Fact =.. [Name, X, Y], predicate_property(Fact, dynamic), clause(Fact, true),
                 atom(X), atom(Y), form(X, _), form(Y, _) ),
               assertz(governs_fact(X, Y)))
    ),
    governs_fact(Head, Dependent).

% next_word(Word, Next), in one sentence. Built into hornalign; defined here for other Prologs.
next_word(Word, Next) :-
    ( var(Word) -> From = Next, To = Word, Step = -1 ; From = Word, To = Next, Step = 1 ),
    form(From, _), atomic_list_concat([Sentence, Digits], '_', From), atom_number(Digits, Position),
    Other is Position + Step, atomic_list_concat([Sentence, Other], '_', To), form(To, _).
