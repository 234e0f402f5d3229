% governs(Head, Dependent), by any relation. Built into hornalign; defined here for other Prologs.
governs(Head, Dependent) :-
    current_predicate(Name/2), Name \== anchor, Name \== form, Name \== lemma,
    Fact =.. [Name, Head, Dependent], catch(clause(Fact, true), error(permission_error(_, _, _), _), fail),
    atom(Head), atom(Dependent), form(Head, _), form(Dependent, _).

% next_word(Word, Next), in one sentence. Built into hornalign; defined here for other Prologs.
next_word(Word, Next) :-
    ( var(Word) -> From = Next, To = Word, Step = -1 ; From = Word, To = Next, Step = 1 ),
    form(From, _), sub_atom(From, Before, 1, After, '_'), sub_atom(From, _, After, 0, Digits), atom_codes(Digits, Codes),
    number_codes(Position, Codes), Other is Position + Step, number_codes(Other, OtherCodes), atom_codes(OtherDigits, OtherCodes),
    Length is Before + 1, sub_atom(From, 0, Length, _, Sentence), atom_concat(Sentence, OtherDigits, To), form(To, _).
