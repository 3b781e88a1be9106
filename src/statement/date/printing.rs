//! Of the dates that an edition statement gives, finds that of the copy in hand.

use super::{Choice, Context, Doubt, Reading, cursor::Cursor, read_first};
use crate::{
    message::{Message, msg},
    statement::{fold, fold_char, is_han, letters::Letters},
};

/// After these, a date is that of the text or of its first printing.
const EARLIER_STAGES: [&str; 31] = [
    "완성",
    "preface",
    "自序",
    "序",
    "跋",
    "纂修",
    "修",
    "纂",
    "成书",
    "撰",
    "原刊本",
    "原刊",
    "原刻本",
    "原刻",
    "初刻",
    "初刊",
    "本奥书",
    "元奥书",
    "奥书",
    "识语",
    "免许",
    "印刷",
    "铸 ",
    "成立",
    "成、",
    "成,",
    "成 ",
    "版权免许",
    "官许",
    "초간",
    "초판",
];

/// Overrules the first date of a statement, which `rest` follows, if it is not the copy's.
/// In `乾隆四十三年修嘉慶二年刻本` the second is, and `光緒十九年刻本影印` has none.
pub fn of_copy<'a>(
    statement: &'a str,
    first: &Reading<'a>,
    rest: &'a str,
    context: &Context,
) -> Option<Reading<'a>> {
    let letters = Letters::new(rest);
    let mut cursor = Cursor { text: &letters.folded, at: 0 };
    if cursor.skip(" )]〕").attempt(reproduction).is_some() {
        let later = letters.written(cursor.skip("本件。., ").at, letters.folded.len());
        let reading = read_first(later, context).0;
        if later.is_empty() || reading.span > first.span {
            return Some(reading);
        }
    }
    if let Some(copy) = copy_of_model(rest) {
        return Some(read_first(copy, context).0);
    }
    if let Some(rubbing) = of_rubbing(first, rest, context) {
        return Some(rubbing);
    }
    // 1933(1935再版)
    let is_numbered = cursor.attempt(numbered_edition).is_some()
        || (first.region.is_none() && cursor.eat(&["("]));
    let is_earlier = is_numbered
        || follows_stage(statement, first)
        || (!cursor.sees(&["修订本", "修订版"]) && cursor.eat(&EARLIER_STAGES))
        || cursor.attempt(later_compilation).is_some();
    let is_of_text = is_earlier && cursor.previous().is_some_and(|c| "修纂书撰".contains(c));
    (is_earlier || cursor.eat(&["铅印", "石印", "出版", "刻", "刊"]) || rest.starts_with(' '))
        .then_some(())?;
    if is_of_text && cursor.sees(&["抄本", "钞本"]) {
        return Some(Reading::default());
    }
    let later = letters.written(cursor.skip(" ,、;.。").at, letters.folded.len());
    let context = &Context { years: Some((first.span?.0.year(), i32::MAX)), ..*context };
    let (reading, after) =
        in_same_era(statement, first, later, context).unwrap_or_else(|| read_first(later, context));
    let words = fold(after);
    let is_printing = match is_earlier {
        // A later impression keeps the date of its edition.
        true if is_numbered => {
            words.chars().take(12).any(|c| "版板".contains(c))
                && !words.trim_start().starts_with("初版")
        }
        true => {
            words.chars().take(12).any(|c| "版板印刊刻镌刷抄钞写간판".contains(c))
                || ["发行", "仿制"].iter().any(|word| words.starts_with(word))
                || words.contains("print")
                || fold(later).starts_with("书写")
                || (is_of_text
                    && ["续修", "增修", "重修", "续纂"].iter().any(|word| words.starts_with(word)))
        }
        false => ["再版", "再板", "再刻", "再刊", "重刻", "重刊", "重镌", "改刻"]
            .iter()
            .any(|word| words.trim_start().starts_with(word)),
    };
    let ((start, end), (written, last)) = (reading.span?, first.span?);
    // In `乾隆二十八年修 清抄本`, the copy is no older than its text.
    if is_printing && is_of_text && start < written && end.year() > last.year() {
        return Some(Reading { span: Some((written, end)), ..reading });
    }
    (is_printing && start.year() > last.year()).then_some(())?;
    let last = of_copy(statement, &reading, after, context).filter(|last| last.span.is_some());
    last.or(Some(reading))
}

/// In `唐貞觀六年刻 宋拓本`, the first date is that of the stone.
fn of_rubbing<'a>(first: &Reading<'_>, rest: &'a str, context: &Context) -> Option<Reading<'a>> {
    let (stone, _) = rest.split_once('拓').filter(|(stone, _)| !stone.contains('本'))?;
    let (at, mark) = stone.match_indices(['刻', '立', '葬', ' ', '，', ',', '；']).next_back()?;
    let later = &rest[at + mark.len()..];
    let reading = read_first(later, &Context { dynasty: None, years: None, ..*context }).0;
    let ((start, end), (cut, last)) = (reading.span?, first.span?);
    // 金石拓本 and 清晰拓本 have no date.
    let is_its_date = later.strip_prefix(reading.words).is_some_and(|rest| rest.starts_with('拓'));
    (end.year() > last.year() && is_its_date)
        .then(|| Reading { span: Some((if start < cut { cut } else { start }, end)), ..reading })
}

/// Whether the words before the date name an earlier stage: `成書於萬曆六年`. 某某撰 names the author.
fn follows_stage(statement: &str, date: &Reading<'_>) -> bool {
    const STAGES: [&str; 8] = ["成书", "撰", "始刊", "初刊", "初刻", "原刊", "元奥书", "本奥书"];
    let before = fold(statement.split(date.words).next().unwrap_or_default());
    let before = before.trim_end_matches([' ', ':']);
    !before.ends_with('撰')
        && STAGES.iter().any(|stage| before.trim_end_matches('于').ends_with(stage))
}

/// `原題明刻本，實為清康熙刻本`. Where nothing calls the first date wrong, either may be meant.
pub fn corrected<'a>(
    statement: &'a str,
    first: &Reading<'a>,
    rest: &'a str,
    context: &Context,
) -> Option<Reading<'a>> {
    let is_correcting = |(at, c): &(usize, char)| {
        "实實应應当當".contains(*c)
            && rest[at + c.len_utf8()..].starts_with(['为', '為', '爲', '作', '系', '係'])
    };
    let (at, _) = rest.char_indices().find(is_correcting)?;
    let later = &rest[at + "实为".len()..];
    let (second, after) = read_first(later, context);
    let ((start, end), (first_start, first_end)) = (second.span?, first.span?);
    let (before, between) = (fold(&statement[..statement.len() - rest.len()]), fold(&rest[..at]));
    let is_quoted = |text: &str| ["原题", "旧题", "原著录"].iter().any(|word| text.contains(word));
    // 舊題華佗撰，實為宋人偽托 is about the text.
    if is_quoted(&between) || between.contains(['撰', '著']) || after.starts_with('人') {
        return None;
    } else if is_quoted(&before) || between.contains('误') {
        return Some(second);
    }
    let doubt = Some(Doubt::Ambiguous(vec![choice(first), choice(&second)]));
    // One dynasty ends in the year in which the next begins.
    let is_apart = second.span != first.span && (end <= first_start || start >= first_end);
    is_apart.then_some(Reading { doubt, ..*first })
}

pub fn choice(reading: &Reading<'_>) -> Choice {
    Choice { words: Message::verbatim(reading.words), span: reading.span }
}

/// `1.明萬曆十四年刻本 2.清嘉慶十年刻本` lists two editions, and the copy may be of either.
pub fn rival_edition(first: &Reading<'_>, rest: &str, context: &Context) -> Option<Doubt> {
    let (edition, later) = rest.split_once('本').filter(|(_, later)| later.contains('本'))?;
    let is_gap = |c: char| c.is_whitespace() || ";；、。".contains(c);
    let later = later.strip_prefix(is_gap)?.trim_start_matches(is_gap);
    let later = ["2.", "2、", "2．", "②", "(2)"]
        .iter()
        .find_map(|mark| later.strip_prefix(mark))
        .unwrap_or(later);
    let (second, after) = read_first(later.trim_start(), context);
    // A copy may be filled up from another edition, or name its model.
    let is_own = |words: &str| !fold(words).contains(['配', '补', '据', '影', '原', '底']);
    let is_rival = second.span.is_some()
        && second.span != first.span
        && later.trim_start().starts_with(second.words)
        && is_own(edition)
        && after.split_once('本').is_some_and(|(other, _)| is_own(other));
    is_rival.then(|| Doubt::Ambiguous(vec![choice(first), choice(&second)]))
}

/// `X年某某 Y年刻本`: only the second says how the book was made, so the first may be of anything.
pub fn only_later_is_made(first: &Reading<'_>, rest: &str, context: &Context) -> Option<Doubt> {
    let is_making = |c: char| "刻刊抄钞写印本版板镌梓行刷".contains(fold_char(c));
    rest.contains(|c: char| c.is_numeric() || "年期".contains(c)).then_some(())?;
    let (between, later) = rest.split_once([' ', '\u{3000}', '，', '、'])?;
    (between.contains(is_han) && !between.contains(is_making)).then_some(())?;
    let (second, after) = read_first(later, context);
    (second.span?.0.year() > first.span?.1.year() && after.contains(is_making))
        .then(|| Doubt::Ambiguous(vec![choice(first), choice(&second)]))
}

/// `초판 1987, 개정판 2003`, `1596年金陵本 1993年影印`: the later may be the copy's, or only be known of.
pub fn later_edition(first: &Reading<'_>, rest: &str, context: &Context) -> Option<Doubt> {
    const ANEW: [&str; 17] = [
        "复刻", "影印", "景印", "重刊", "重刻", "再刊", "再版", "修订", "增订", "改订", "개정",
        "증보", "중간", "영인", "new ed", "revised", "facsim",
    ];
    rest.contains(|c: char| c.is_numeric() || c == '年').then_some(())?;
    let words = fold(rest);
    // In `1957年修訂本 1980年印`, the word belongs to the first date.
    let own = words.split([' ', ',', ';']).next().filter(|own| !own.contains(char::is_numeric));
    let own = own.filter(|own| !own.contains(['年', 'の']) && *own != "(复刻").unwrap_or_default();
    ANEW.iter().any(|word| words[own.len()..].contains(word)).then_some(())?;
    let second = read_first(rest, context).0;
    (second.span?.0.year() > first.span?.1.year())
        .then(|| Doubt::Ambiguous(vec![choice(first), choice(&second)]))
}

/// In `1936年某局本影印`, the year may be that of the facsimile or of its model.
pub fn perhaps_of_model(first: &Reading<'_>, rest: &str) -> Option<Doubt> {
    let (edition, copy) = rest.split_once('本')?;
    let (edition, copy) = (fold(edition), fold(copy));
    let is_copied = ["影印", "景印", "复印", "复制"].iter().any(|word| copy.starts_with(word));
    (is_copied && !edition.contains(['据', '用', '以', '依', '借', '假', '影', '景'])).then(|| {
        let unknown = Choice { words: msg!("date-of-facsimile"), span: None };
        Doubt::Ambiguous(vec![choice(first), unknown])
    })
}

/// The 續修 of a gazetteer or a genealogy, unless it was printed then: `重修刻本`.
fn later_compilation(cursor: &mut Cursor<'_>) -> Option<()> {
    (cursor.eat(&["续修", "重修", "增修", "续纂", "重纂"]) && cursor.is_at_break()).then_some(())
}

/// `初版`, `再版`, `第3版`, `五版`.
fn numbered_edition(cursor: &mut Cursor<'_>) -> Option<()> {
    if !cursor.eat(&["初", "再"]) {
        cursor.eat(&["第", "新", "台", "港", "沪"]);
        cursor.number()?;
    }
    cursor.eat(&["版"]).then_some(())
}

/// `刻本影印`, `刊の複製`, `写本の転写`.
fn reproduction(cursor: &mut Cursor<'_>) -> Option<()> {
    cursor
        .skip("の")
        .eat(&["刻本", "刊本", "抄本", "钞本", "写本", "奥书本", "刊", "版"])
        .then_some(())?;
    let is_joined = cursor.eat(&["之", "的", "の"]);
    let is_facsimile = cursor.eat(&["影印", "景印", "覆刻", "翻刻", "复制", "复印"]);
    (is_facsimile || (is_joined && cursor.eat(&["复刻", "転写", "转写", "誊写", "写"])))
        .then_some(())
}

/// The 清抄本 of `刻本之清抄本`, or what follows `간행본의 영인`.
fn copy_of_model(rest: &str) -> Option<&str> {
    if let Some((_, copy)) = rest.split_once("본의 영인").or_else(|| rest.split_once("본 영인"))
    {
        return Some(copy);
    }
    let (model, copy) = ["本之", "本的"].iter().find_map(|joint| rest.split_once(joint))?;
    let (model, words) = (fold(model), fold(copy));
    let is_edition = model.ends_with(['刻', '刊', '印', '绘', '抄', '钞', '写', '字'])
        && !model.contains(['据', '以', '影', '覆', '仿']);
    let is_copy = ["抄本", "钞本", "摹本", "写本"].iter().any(|kind| words.ends_with(kind));
    let is_one_phrase = !(model + &words).contains([' ', ',', '。', ';']);
    (is_edition && is_copy && is_one_phrase).then_some(copy)
}

/// The `二十四年` or `同二十四年` that follows `民國十一年修`.
fn in_same_era<'a>(
    statement: &'a str,
    first: &Reading<'a>,
    later: &'a str,
    context: &Context,
) -> Option<(Reading<'a>, &'a str)> {
    let is_numeral = |c: char| c.is_ascii_digit() || "一二三四五六七八九十廿卅".contains(c);
    let year = later.trim_start_matches('同');
    let (number, after) = year.split_once('年')?;
    let era = &first.words[..first.words.find(is_numeral).or(first.words.find("元年"))?];
    (first.region.is_some() && number.len() <= 9 && number.chars().all(is_numeral)).then_some(())?;
    let whole = format!("{era}{number}年");
    let Reading { span, doubt, region, .. } = read_first(&whole, context).0;
    // The year alone would say nothing.
    let words = statement.get(statement.find(first.words)?..statement.len() - after.len())?;
    Some((Reading { span, words, doubt, region }, after))
}
