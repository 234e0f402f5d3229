package term

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
)

const (
	maxBase   = 36
	maxDigits = 1 << 20 // converting digits takes quadratic time
)

// digitValue is maxBase for what is no digit in any base.
func digitValue(r rune) int {
	switch {
	case isDigit(r):
		return int(r - '0')
	case 'a' <= r && r <= 'z':
		return int(r-'a') + 10
	case 'A' <= r && r <= 'Z':
		return int(r-'A') + 10
	}
	return maxBase
}

func (s *scanner) number() error {
	s.digits(10)
	next := s.peek()
	base := 0
	switch {
	case next == '\'' && string(s.text) == "0":
		s.take()
		return s.character()
	case next == '\'':
		base, _ = strconv.Atoi(string(s.text)) // too large is no base either
	case string(s.text) == "0":
		base = map[rune]int{'b': 2, 'o': 8, 'x': 16}[next]
	}
	if 2 <= base && base <= maxBase && digitValue(s.peekByte(1)) < base {
		s.take()
		s.text = s.text[:0]
		s.digits(base)
		return s.integer(base)
	}
	fraction := next == '.' && isDigit(s.peekByte(1))
	if fraction {
		s.text = append(s.text, byte(s.take()))
		s.takeWhile(isDigit)
	}
	if exponent := (fraction || !s.strict) && s.exponent(); !fraction && !exponent {
		return s.integer(10)
	}
	return s.float()
}

// digits reads a run of digits, which underscores may group.
func (s *scanner) digits(base int) {
	for {
		s.takeWhile(func(r rune) bool { return digitValue(r) < base })
		if s.strict || s.peek() != '_' || digitValue(s.peekByte(1)) >= base {
			return
		}
		s.take()
	}
}

func (s *scanner) exponent() bool {
	if r := s.peek(); r != 'e' && r != 'E' {
		return false
	}
	length := 1
	if sign := s.peekByte(1); sign == '+' || sign == '-' {
		length++
	}
	if !isDigit(s.peekByte(length)) {
		return false
	}
	for range length {
		s.text = append(s.text, byte(s.take()))
	}
	s.takeWhile(isDigit)
	return true
}

func (s *scanner) integer(base int) error {
	if len(s.text) > maxDigits {
		return fmt.Errorf("this number has more than %d digits", maxDigits)
	}
	if n, err := strconv.ParseInt(string(s.text), base, 64); err == nil {
		s.token.number = Int(n)
		return nil
	}
	n, _ := new(big.Int).SetString(string(s.text), base) // the digits were checked
	s.token.number = BigInt{n}
	return nil
}

func (s *scanner) float() error {
	value, err := strconv.ParseFloat(string(s.text), 64)
	if err != nil {
		return errors.New("this number is too large for a float")
	}
	if r := s.peek(); !s.strict && (r == 'I' || r == 'N') {
		s.takeWhile(isAlphanumeric)
		special, known := map[string]float64{infinity: math.Inf(1), notANumber: math.NaN()}[string(s.text)]
		if !known {
			return errors.New("illegal number")
		}
		value = special
	}
	s.token.number = Float(value)
	return nil
}

// character reads what follows 0'.
func (s *scanner) character() (err error) {
	defer s.resume(s.verbatim())
	r := s.take()
	switch {
	case r == endOfInput:
		return errors.New("a character must follow 0'")
	case r == '\\':
		r, err = s.escape()
	case r == '\'' && s.peek() == '\'':
		s.take()
	case s.strict && (r == '\'' || unicode.IsControl(r)):
		return errNotStandard(fmt.Sprintf("%q after 0'", r))
	}
	s.token.number = Int(r)
	return err
}

func negate(number Term) Term {
	switch n := number.(type) {
	case Int:
		return -n
	case Float:
		return -n
	}
	return Integer(new(big.Int).Neg(number.(BigInt).Value))
}

const (
	infinity   = "1.0Inf"
	notANumber = "1.5NaN"
)

// String returns the shortest digits that read back as the same float.
func (f Float) String() string {
	value, format := float64(f), byte('f')
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return notANumber
	case math.IsInf(value, 1):
		return infinity
	case math.IsInf(value, -1):
		return "-" + infinity
	case size >= 1e15 || size != 0 && size < 1e-4:
		format = 'e'
	}
	digits, exponent, scientific := strings.Cut(strconv.FormatFloat(value, format, -1, 64), "e")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if scientific {
		return digits + "e" + exponent[:1] + strings.TrimLeft(exponent[1:], "0")
	}
	return digits
}

// ParseNumber reads a text that is one number, as number_codes/2 does: layout
// and a sign may come before it, and nothing after.
func ParseNumber(text string) (Term, bool) {
	s := &NewTextReader(text, nil).scanner
	s.advance()
	sign := s.token
	signed := sign.kind == nameToken && (sign.text == "-" || sign.text == "+")
	if signed {
		s.advance()
	}
	if s.token.kind != numberToken || signed && s.token.spaced || s.peek() != endOfInput {
		return nil, false
	}
	if signed && sign.text == "-" {
		return negate(s.token.number), true
	}
	return s.token.number, true
}
