//! Integers of a fixed width, in two's complement. Their arithmetic wraps.

use super::{Assignment, Bit, Circuit};

/// An integer of 1 to 64 bits. The operands of an operator have the same width, which the result has too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word(Vec<Bit>);

impl Word {
    /// `value`, wrapped to `width` bits.
    pub fn constant(value: i64, width: u32) -> Self {
        Self((0..width).map(|place| Bit::from(value >> place & 1 == 1)).collect())
    }

    /// The integer with these bits, the lowest first.
    pub fn new(bits: Vec<Bit>) -> Self {
        Self(bits)
    }

    /// 1 if `bit` holds, else 0.
    pub fn of_bit(bit: Bit, width: u32) -> Self {
        Self((0..width).map(|place| if place == 0 { bit } else { Bit::FALSE }).collect())
    }

    /// Its bits, the lowest first.
    pub fn bits(&self) -> &[Bit] {
        &self.0
    }

    /// The number of its bits.
    pub fn width(&self) -> u32 {
        self.0.len() as u32
    }

    /// Whether it is below zero.
    pub fn sign(&self) -> Bit {
        self.0[self.0.len() - 1]
    }

    /// Its value, if all its bits are constants.
    pub fn as_constant(&self) -> Option<i64> {
        let sign = -i64::from(self.sign().constant()?);
        self.0.iter().rev().try_fold(sign, |value, bit| Some(value << 1 | i64::from(bit.constant()?)))
    }

    /// Its value under an assignment.
    pub fn value(&self, assignment: &Assignment) -> i64 {
        let sign = -i64::from(assignment.holds(self.sign()));
        self.0.iter().rev().fold(sign, |value, &bit| value << 1 | i64::from(assignment.holds(bit)))
    }

    fn inverted(&self) -> Self {
        Self(self.0.iter().map(|&bit| !bit).collect())
    }

    fn pairs<'w>(&'w self, other: &'w Word) -> impl Iterator<Item = (Bit, Bit)> + 'w {
        assert_eq!(self.width(), other.width(), "operands have the same width");
        self.0.iter().copied().zip(other.0.iter().copied())
    }

    /// Its bits, moved up by `distance` or down by its negation, with `filling` where none arrives.
    fn moved(&self, distance: isize, filling: Bit) -> Self {
        let source = |place: usize| self.0.get(place.checked_add_signed(-distance)?).copied();
        Self((0..self.0.len()).map(|place| source(place).unwrap_or(filling)).collect())
    }
}

impl Circuit {
    /// `left + right`.
    pub fn add(&mut self, left: &Word, right: &Word) -> Word {
        self.add_with_carry(left, right, Bit::FALSE).0
    }

    /// `left - right`.
    pub fn subtract(&mut self, left: &Word, right: &Word) -> Word {
        self.add_with_carry(left, &right.inverted(), Bit::TRUE).0
    }

    /// The sum of `words`, as a balanced tree of adders.
    pub fn sum(&mut self, words: &[Word], width: u32) -> Word {
        match words {
            [] => Word::constant(0, width),
            [only] => only.clone(),
            _ => {
                let (front, back) = words.split_at(words.len() / 2);
                let (front, back) = (self.sum(front, width), self.sum(back, width));
                self.add(&front, &back)
            }
        }
    }

    /// `left × right`.
    pub fn multiply(&mut self, left: &Word, right: &Word) -> Word {
        let mut product = Word::constant(0, left.width());
        for (place, &bit) in (0..).zip(right.bits()) {
            let partial = self.only_if(bit, &left.moved(place, Bit::FALSE));
            product = self.add(&product, &partial);
        }
        product
    }

    /// The quotient, rounded towards zero, and the remainder. Dividing by zero leaves all as the remainder,
    /// with a quotient of 1 if that is negative and else -1.
    pub fn divide(&mut self, dividend: &Word, divisor: &Word) -> (Word, Word) {
        let width = dividend.width();
        let magnitude = self.negate_if(dividend.sign(), dividend);
        let step = self.negate_if(divisor.sign(), divisor).inverted();
        let (mut quotient, mut rest) = (Word::constant(0, width), Word::constant(0, width));
        for place in (0..width as usize).rev() {
            rest = rest.moved(1, magnitude.0[place]);
            let (reduced, fits) = self.add_with_carry(&rest, &step, Bit::TRUE);
            quotient.0[place] = fits;
            rest = self.choose_word(fits, &reduced, &rest);
        }
        let signs_agree = self.iff(dividend.sign(), divisor.sign());
        (self.negate_if(!signs_agree, &quotient), self.negate_if(dividend.sign(), &rest))
    }

    /// `word`, moved towards its high end by the number that the bits of `distance` spell, the lowest first.
    pub fn shift_left(&mut self, word: &Word, distance: &[Bit]) -> Word {
        self.shift(word, distance, 1, Bit::FALSE)
    }

    /// The same towards its low end, with `filling` in the bits that become free.
    pub fn shift_right(&mut self, word: &Word, distance: &[Bit], filling: Bit) -> Word {
        self.shift(word, distance, -1, filling)
    }

    /// Whether `left < right`.
    pub fn less(&mut self, left: &Word, right: &Word) -> Bit {
        let mut is_less = Bit::FALSE;
        for (place, (ours, theirs)) in (1..).zip(left.pairs(right)) {
            let are_equal = self.iff(ours, theirs);
            is_less = self.choose(are_equal, is_less, if place == left.width() { ours } else { theirs });
        }
        is_less
    }

    /// Whether `left = right`.
    pub fn equal_words(&mut self, left: &Word, right: &Word) -> Bit {
        let places: Vec<Bit> = left.pairs(right).map(|(ours, theirs)| self.iff(ours, theirs)).collect();
        self.all(places)
    }

    /// `then` if `condition` holds, else `otherwise`.
    pub fn choose_word(&mut self, condition: Bit, then: &Word, otherwise: &Word) -> Word {
        Word(then.pairs(otherwise).map(|(then, otherwise)| self.choose(condition, then, otherwise)).collect())
    }

    /// `word` if `condition` holds, else 0.
    pub fn only_if(&mut self, condition: Bit, word: &Word) -> Word {
        Word(word.0.iter().map(|&bit| self.and(condition, bit)).collect())
    }

    fn negate_if(&mut self, condition: Bit, word: &Word) -> Word {
        let negated = self.subtract(&Word::constant(0, word.width()), word);
        self.choose_word(condition, &negated, word)
    }

    fn shift(&mut self, word: &Word, distance: &[Bit], direction: isize, filling: Bit) -> Word {
        let mut shifted = word.clone();
        for (place, &bit) in distance.iter().enumerate() {
            let further = shifted.moved(direction << place.min(7), filling);
            shifted = self.choose_word(bit, &further, &shifted);
        }
        shifted
    }

    /// The sum, and the carry out of its highest place.
    fn add_with_carry(&mut self, left: &Word, right: &Word, mut carry: Bit) -> (Word, Bit) {
        let mut sum = Vec::with_capacity(left.0.len());
        for (ours, theirs) in left.pairs(right) {
            let are_equal = self.iff(ours, theirs);
            sum.push(self.iff(are_equal, carry));
            carry = self.choose(are_equal, ours, carry);
        }
        (Word(sum), carry)
    }
}
