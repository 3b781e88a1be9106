//! Whether two names are one person's.

use crate::statement::{
    agent::{is_body, is_chinese_name},
    is_han,
    pinyin::transcribe_name,
};

/// Of two keys, for people who have the same title to their name.
pub fn are_alike(one: &str, other: &str) -> bool {
    let common = one.chars().filter(|&c| other.chars().any(|own| own == c)).count();
    let is_short = one.chars().count() <= 2 || other.chars().count() <= 2;
    if one == other {
        return true;
    } else if common < 2 - usize::from(is_short) || is_body(one) || is_body(other) {
        return false;
    }
    let has = |long: &str, short: &str| short.chars().nth(1).is_some() && long.contains(short);
    let is_chinese = |name: &str| name.chars().count() <= 3 && is_chinese_name(name);
    if has(one, other) || has(other, one) {
        true
    } else if is_chinese(one) && is_chinese(other) {
        // 秦之楨 and 秦之禎. Brothers differ in a character too, but then in its sound as well.
        one.chars().zip(other.chars()).filter(|(a, b)| a != b).count() == 1
            && transcribe_name(one) == transcribe_name(other)
    } else {
        // A Japanese author goes by his family name or by his own, with any of several 号.
        let letters: Vec<_> = one.chars().collect();
        let mut pairs = letters.windows(2).filter(|pair| pair.iter().all(|&c| is_han(c)));
        pairs.any(|pair| other.contains(&String::from_iter(pair)))
    }
}

/// 王氏
pub fn is_only_a_surname(name: &str) -> bool {
    name.strip_suffix('氏').is_some_and(|surname| surname.chars().count() == 1)
}

/// A title without the name of its author, who has these names: 張氏醫通, 松峰說疫, 吳鞠通先生醫案.
pub fn without_name(title: &str, names: &[&str]) -> String {
    let forms = names.iter().filter(|name| is_chinese_name(name)).flat_map(|name| {
        let (surname, given) = name.split_at(name.chars().next().map_or(0, char::len_utf8));
        [name.to_string(), format!("{surname}氏"), given.into()]
    });
    let rests =
        forms.filter(|form| form.chars().count() > 1).filter_map(|form| title.strip_prefix(&form));
    let rest = rests.min_by_key(|rest| rest.len()).unwrap_or(title);
    rest.strip_prefix("先生").unwrap_or(rest).into()
}

/// Whether two Chinese names have the same surname, or the same given name of two characters.
pub fn share_a_part(one: &str, other: &str) -> bool {
    let has_same_given = one.chars().count() == 3 && one.chars().skip(1).eq(other.chars().skip(1));
    let has_same_surname = is_chinese_name(other) && one.chars().next() == other.chars().next();
    is_chinese_name(one) && (has_same_surname || has_same_given)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_may_be_written_in_several_ways() {
        for (one, other) in [("秦之桢", "秦之祯"), ("曲直濑玄朔", "法印玄朔"), ("释继洪", "继洪")]
        {
            assert!(are_alike(one, other), "{one}");
        }
        for (one, other) in
            [("王世贞", "王世懋"), ("张三", "张四"), ("上海中医学会", "南京中医学会")]
        {
            assert!(!are_alike(one, other), "{one}");
        }
    }
}
