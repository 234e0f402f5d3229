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
