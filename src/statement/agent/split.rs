//! Finds the likeliest way to cut a word into agents, among all the ways.

use super::{
    doubt,
    weigh::{
        self, CLEAR_LEAD, Cost, Expectation, LONGEST_ROLE, ODD_EPITHET, ODD_NAME, ODD_ROLE, Setting,
    },
    words::{
        SHORTEST_NAME, VOCABULARY, is_chinese_name, is_japanese_name, is_known, is_monk,
        others_length, starts_with_common_surname,
    },
};

/// With less of a lead over the next, the best way is in doubt.
const SURE_LEAD: Cost = 16;
/// A longer word is taken for one name.
const LONGEST_RUN: usize = 24;
const LONGEST_DYNASTY: usize = 5;
const LONGEST_EPITHET: usize = 14;

/// The lengths of an agent's parts, in the order in which they stand.
#[derive(Clone, Copy, Default)]
pub struct Parts {
    pub dynasty: usize,
    /// The dot of 明·李時珍.
    pub dot: usize,
    pub epithet: usize,
    pub name: usize,
    /// 菩薩
    pub title: usize,
    /// 等二十人
    pub others: usize,
    pub role: usize,
    /// The 共 before the next name, or the title of the next agent's part of the book.
    pub rest: usize,
}

impl Parts {
    fn len(&self) -> usize {
        let Self { dynasty, dot, epithet, name, title, others, role, rest } = self;
        dynasty + dot + epithet + name + title + others + role + rest
    }
}

pub struct Split {
    pub agents: Vec<Parts>,
    /// Another way is nearly as likely, or even the best has a guess in it.
    pub is_doubtful: bool,
}

/// The best reading of the word from some place on.
#[derive(Clone, Copy)]
struct Best {
    first: Parts,
    cost: Cost,
    next_best: Cost,
    has_guess: bool,
}

struct Search<'a> {
    word: &'a [char],
    setting: Setting,
    /// By place: `None` until it is needed.
    from: Vec<Option<Option<Best>>>,
}

pub fn split(word: &[char], setting: Setting) -> Split {
    // 覺答: a monk may go by one character.
    if let [_, role] = word
        && setting.role == Expectation::Sure
        && !setting.is_japanese
        && !starts_with_common_surname(word)
        && !is_monk(word)
        && weigh::known_role(&[*role]).is_some_and(|cost| cost < ODD_ROLE)
    {
        return Split {
            agents: vec![Parts { name: 1, role: 1, ..Parts::default() }],
            is_doubtful: true,
        };
    }
    let first = split_once(word, setting);
    // In 漢張機撰宋某某校, the one dynasty speaks for the other.
    if first.agents.len() > 1
        && !setting.has_bare_dynasties
        && first.agents.iter().any(|parts| parts.dynasty > 0)
    {
        return split_once(word, Setting { has_bare_dynasties: true, ..setting });
    }
    first
}

fn split_once(word: &[char], setting: Setting) -> Split {
    let mut search = Search { word, setting, from: vec![None; word.len() + 1] };
    let Some(best) = search.best_from(0) else {
        let whole = Parts { name: word.len(), ..Parts::default() };
        return Split { agents: vec![whole], is_doubtful: true };
    };
    let (mut agents, mut at) = (Vec::new(), 0);
    while let Some(Some(Some(Best { first, .. }))) = search.from.get(at) {
        agents.push(*first);
        at += first.len();
    }
    // Japanese names have any length, so the next way is always near.
    let lead = if setting.is_japanese { CLEAR_LEAD } else { SURE_LEAD };
    Split { agents, is_doubtful: best.has_guess || best.next_best - best.cost < lead }
}

impl Search<'_> {
    fn best_from(&mut self, start: usize) -> Option<Best> {
        if let Some(known) = self.from[start] {
            return known;
        }
        let (word, mut best) = (&self.word[start..], None);
        // An agent that runs on from another has a role, or nothing would show where it ends.
        let setting = match start {
            0 => self.setting,
            _ => Setting { has_dynasty: false, is_foreign: false, ..self.setting },
        };
        let dynasties = 1..=LONGEST_DYNASTY.min(word.len().saturating_sub(SHORTEST_NAME));
        // 清·布顏圖 is no foreigner whose first name is 清.
        let is_set_off = |length: usize| {
            weigh::DOTS.contains(&word[length])
                && length < 4
                && word.len() > length + SHORTEST_NAME
                && weigh::dynasty(word, length, setting).is_some()
        };
        if !dynasties.clone().any(is_set_off) {
            self.try_names(start, Parts::default(), 0, setting, &mut best);
        }
        for dynasty in dynasties {
            if let Some(cost) = weigh::dynasty(word, dynasty, setting) {
                let parts = Parts {
                    dynasty,
                    dot: usize::from(weigh::DOTS.contains(&word[dynasty])),
                    ..Parts::default()
                };
                self.try_names(
                    start,
                    parts,
                    cost,
                    Setting { has_dynasty: true, ..setting },
                    &mut best,
                );
            }
        }
        self.from[start] = Some(best);
        best
    }

    fn try_names(
        &mut self,
        start: usize,
        parts: Parts,
        cost: Cost,
        setting: Setting,
        best: &mut Option<Best>,
    ) {
        let word = &self.word[start + parts.len()..];
        let shortest = match word.len() {
            ..=LONGEST_RUN => SHORTEST_NAME,
            length => length - LONGEST_ROLE,
        };
        for end in shortest..=word.len() {
            let epithets = 1..=LONGEST_EPITHET.min(end - SHORTEST_NAME);
            for epithet in [0].into_iter().chain(epithets.filter(|epithet| end - epithet <= 7)) {
                let (before, name) = word[..end].split_at(epithet);
                let of_epithet =
                    if epithet == 0 { Some(0) } else { weigh::epithet(before, name, setting) };
                let Some(of_epithet) = of_epithet else { continue };
                let is_foreign = setting.is_foreign || (epithet > 0 && weigh::is_country(before));
                let of_name = weigh::name(name, Setting { is_foreign, ..setting });
                let way = Way {
                    parts: Parts { epithet, name: name.len(), ..parts },
                    cost: cost + of_epithet + of_name,
                    has_guess: of_name >= self.odd_name()
                        || doubt::has_dash(name)
                        || doubt::ends_in_number(name)
                        || of_epithet >= ODD_EPITHET
                        || cost >= ODD_ROLE,
                };
                // Only a likely name is looked for in the middle of a word.
                if start == 0 || !way.has_guess {
                    self.try_endings(start, way, name, best);
                    self.try_courtesy_name(start, way, name, best);
                }
            }
        }
    }

    /// Spaces or brackets on both sides leave less room for doubt.
    fn odd_name(&self) -> Cost {
        let is_set_off = self.setting.role == Expectation::Apart && self.setting.has_dynasty;
        ODD_NAME + CLEAR_LEAD * Cost::from(is_set_off)
    }

    /// 王士雄字孟英撰, or 新安汪昂訒庵輯.
    fn try_courtesy_name(
        &mut self,
        start: usize,
        way: Way,
        name: &[char],
        best: &mut Option<Best>,
    ) {
        let rest = &self.word[start + way.parts.len()..];
        let is_known = || is_known(name);
        if rest.len() < 3
            || !(is_chinese_name(name) || is_known())
            || rest[..2].iter().any(|c| VOCABULARY.verbs.has(c) || *c == '等')
        {
            return;
        }
        let (title, cost) = match VOCABULARY.courtesy_endings.start_of(&rest[2..]) {
            _ if "字号".contains(rest[0]) => (3, 4),
            Some(ending) => (2 + ending, if way.parts.epithet > 0 { 4 } else { 12 }),
            None if way.parts.epithet > 0 && "甫父".contains(rest[1]) => (2, 0),
            None if way.parts.epithet > 0 => (2, 20),
            None if is_known() => (2, 36),
            None => return,
        };
        // 黃某某伍某甫 may be two people.
        let may_be_second =
            way.parts.epithet == 0 && !is_known() && rest.get(..title).is_some_and(is_chinese_name);
        let way = Way {
            parts: Parts { title, ..way.parts },
            has_guess: way.has_guess || cost >= ODD_ROLE || may_be_second,
            ..way
        };
        self.try_endings(start, way.plus(cost), name, best);
    }

    fn try_endings(&mut self, start: usize, mut way: Way, name: &[char], best: &mut Option<Best>) {
        let (word, expected) = (self.word, self.setting.role);
        let after = |way: &Way| &word[start + way.parts.len()..];
        // 他 is "and others" in Japanese only.
        let others = |rest: &[char]| {
            if rest.first() == Some(&'他') && !self.setting.is_japanese && !is_japanese_name(name)
            {
                0
            } else {
                others_length(rest)
            }
        };
        if doubt::may_be_given_name_too(name, after(&way), self.setting) && way.parts.title == 0 {
            (way.parts.name, way.has_guess) = (way.parts.name + 1, true);
        }
        way.parts.others = others(after(&way));
        way.has_guess |=
            doubt::has_honorific(&word[start..start + way.parts.len()], name, after(&way));
        if let Some(title) = VOCABULARY.titles_after.start_of(after(&way)) {
            way.cost -= CLEAR_LEAD;
            if way.parts.others > 0 {
                // 護法等菩薩: both go with the name.
                way.parts.others += title;
            } else {
                way.parts.title += title;
                way.parts.others = others(after(&way));
            }
        }
        let rest = after(&way);
        way.has_guess |=
            doubt::may_begin_role(name, rest, self.setting) || doubt::may_hold_more(name);
        match rest {
            [] if start == 0 => {
                let Parts { dynasty, dot, title, others, .. } = way.parts;
                way.has_guess |= expected >= Expectation::Likely
                    && title + others == 0
                    && doubt::may_end_in_role(name);
                way.has_guess |= expected == Expectation::Open
                    && (self.setting.is_japanese
                        || VOCABULARY.japanese_surnames.start_of(name).is_some())
                    && doubt::may_end_in_japanese_role(name);
                way.has_guess |= (dynasty, dot) == (1, 0) && doubt::may_be_given_name(name);
                way.plus(expected.of_no_role()).offer(None, best)
            }
            [] => way.plus(expected.of_no_role() + 2 * CLEAR_LEAD).offer(None, best),
            ['共' | '与' | '及' | '和' | '暨', _, _, ..]
                if rest[0] == '共' || is_chinese_name(name) =>
            {
                let joined = Way { parts: Parts { rest: 1, ..way.parts }, ..way };
                // 和 ends many a name.
                let cost = match rest[0] {
                    '共' => -12,
                    '和' => 12,
                    _ => 0,
                };
                self.try_next(start, joined.plus(cost), best);
            }
            _ => {}
        }
        self.try_second_name(start, way, name, best);
        self.try_roles(start, way, name, best);
    }

    /// One that follows with nothing between them.
    fn try_second_name(&mut self, start: usize, way: Way, name: &[char], best: &mut Option<Best>) {
        let rest = &self.word[start + way.parts.len()..];
        // 林紓魏易譯
        let are_names = is_chinese_name(name)
            && ((starts_with_common_surname(name) && starts_with_common_surname(rest))
                || (name.len() == 3 && rest.get(..3).is_some_and(is_chinese_name)));
        // 林光某陳某: nobody has so long a name, so the second needs no role to show its end.
        let are_bare_names = is_chinese_name(name)
            && is_chinese_name(rest)
            && name.len() + rest.len() > 4
            && (are_names || starts_with_common_surname(rest))
            && !self.setting.is_foreign
            && self.setting.role != Expectation::Apart
            && !VOCABULARY.japanese_starts.has(&name[1])
            && !VOCABULARY.japanese_endings.has(&rest[rest.len() - 1])
            && weigh::known_role(&rest[rest.len() - 1..]).is_none_or(|cost| cost >= ODD_ROLE);
        // 法立法炬共譯: nobody works together alone.
        let is_one_of_two = start == 0
            && name.len() <= 3
            && self.setting.has_dynasty
            && matches!(rest, [_, _, .., '共', _]);
        // 紹德慧詢等譯: a second monk's name is likelier than a 號 before "and others".
        let are_monks = start == 0
            && is_monk(name)
            && matches!(rest, [one, two, '等', ..] if is_monk(&[*one, *two]) && !VOCABULARY.pen_name_endings.has(&[*one, *two]));
        if is_one_of_two || are_monks {
            self.try_next(start, Way { has_guess: true, ..way }.plus(-CLEAR_LEAD), best);
        } else if (are_names || are_bare_names) && !self.setting.is_japanese {
            let cost = if are_bare_names { -16 } else { 12 };
            self.try_next(start, Way { has_guess: true, ..way }.plus(cost), best);
        }
    }

    fn try_roles(&mut self, start: usize, way: Way, name: &[char], best: &mut Option<Best>) {
        let ((before, rest), expected) =
            (self.word.split_at(start + way.parts.len()), self.setting.role);
        let setting =
            Setting { has_dynasty: self.setting.has_dynasty && start == 0, ..self.setting };
        for role in 1..=rest.len().min(LONGEST_ROLE) {
            let Some(of_role) = weigh::role(before, name, &rest[..role], setting) else {
                continue;
            };
            // A known name may be only the start of another: 方廣, 方廣某.
            let is_cut_short = of_role > ODD_ROLE && role > 1 && name.len() == 2 && is_known(name);
            let way = Way {
                parts: Parts { role, ..way.parts },
                cost: way.cost + of_role + expected.of_role() + 12 * Cost::from(is_cut_short),
                has_guess: way.has_guess
                    || of_role >= ODD_ROLE
                    || doubt::may_be_one_name(name, &rest[..role], setting)
                    || doubt::may_end_elsewhere(name, &rest[..role], setting),
            };
            if role == rest.len() {
                way.offer(None, best);
            } else if of_role < CLEAR_LEAD || (of_role < 2 * CLEAR_LEAD && is_known(name)) {
                self.try_next(
                    start,
                    way.plus(
                        if matches!(expected, Expectation::None | Expectation::Apart)
                            || self.setting.is_japanese
                        {
                            30
                        } else {
                            6
                        },
                    ),
                    best,
                );
                if self.setting.precedes_agent && rest.len() > role + 1 {
                    let parts = Parts { rest: rest.len() - role, ..way.parts };
                    Way { parts, has_guess: true, ..way }.plus(45).offer(None, best);
                }
            }
        }
    }

    fn try_next(&mut self, start: usize, way: Way, best: &mut Option<Best>) {
        if self.word.len() <= LONGEST_RUN
            && let Some(next) = self.best_from(start + way.parts.len())
        {
            way.offer(Some(next), best);
        }
    }
}

/// One reading of an agent, as far as it has come.
#[derive(Clone, Copy)]
struct Way {
    parts: Parts,
    cost: Cost,
    has_guess: bool,
}

impl Way {
    fn plus(self, cost: Cost) -> Self {
        Self { cost: self.cost + cost, ..self }
    }

    /// Keeps it if, with the reading of what follows, it is the best or the next best so far.
    fn offer(self, next: Option<Best>, best: &mut Option<Best>) {
        let new = Best {
            first: self.parts,
            cost: self.cost + next.map_or(0, |next| next.cost),
            next_best: next.map_or(Cost::MAX / 2, |next| next.next_best + self.cost),
            has_guess: self.has_guess || next.is_some_and(|next| next.has_guess),
        };
        let (winner, loser) = match *best {
            None => return *best = Some(new),
            Some(old) if old.cost <= new.cost => (old, new),
            Some(old) => (new, old),
        };
        *best = Some(Best { next_best: winner.next_best.min(loser.cost), ..winner });
    }
}
