// Package vocabulary numbers words, and whatever else an aligner counts.
package vocabulary

// Unknown is the number of a word that was never added.
const Unknown = -1

// Of numbers words from 0, in the order in which they are added. The zero value is empty.
type Of[Word comparable] struct {
	words   []Word
	numbers map[Word]int32
}

// New returns the vocabulary that has these words, which it keeps, by number.
func New[Word comparable](words []Word) Of[Word] {
	v := Of[Word]{words, make(map[Word]int32, len(words))}
	for number, word := range words {
		v.numbers[word] = int32(number)
	}
	return v
}

// Add returns the number of a word, which is new if the word is.
func (v *Of[Word]) Add(word Word) int32 {
	number := v.Find(word)
	if number == Unknown {
		if v.numbers == nil {
			v.numbers = map[Word]int32{}
		}
		number = int32(len(v.words))
		v.numbers[word], v.words = number, append(v.words, word)
	}
	return number
}

// Find returns the number of a word, or [Unknown].
func (v *Of[Word]) Find(word Word) int32 {
	if number, ok := v.numbers[word]; ok {
		return number
	}
	return Unknown
}

// Words returns the words by number.
func (v *Of[Word]) Words() []Word { return v.words }

// Len returns the number of words.
func (v *Of[Word]) Len() int { return len(v.words) }
