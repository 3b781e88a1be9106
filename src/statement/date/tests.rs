use proptest::prelude::*;

use super::*;

/// `expected` is the span as dc:date has it, then the kind of doubt.
#[track_caller]
fn check_in(context: &Context, cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (statement, expected) in cases {
        let reading = read(statement, context);
        let span = reading.span.map(|(start, end)| {
            if start == end { start.to_string() } else { format!("{start}/{end}") }
        });
        let doubt = reading.doubt.as_ref().map(|doubt| match doubt {
            Doubt::Ambiguous(_) => "ambiguous",
            Doubt::Contradiction(_) | Doubt::WrongCycle { .. } => "contradiction",
            Doubt::PastEra { .. } => "past",
            Doubt::UnknownEra => "unknown",
        });
        let found = span.as_deref().into_iter().chain(doubt).collect::<Vec<_>>().join(" ");
        if found != *expected {
            wrong.push(format!("{statement}: {found:?}, not {expected:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_in(&Context::default(), cases);
}

#[test]
fn reign_years() {
    check(&[
        ("明萬曆二十四年", "1596"),
        ("清光緒元年", "1875"),
        ("光緒念三年", "1897"),
        ("道光廿八年", "1848"),
        ("乾隆卅一年八月", "1766"),
        ("明 万历 24年", "1596"),
        ("唐·天宝十一载", "0752"),
        ("清高宗乾隆８年", "1743"),
        ("淸嘉慶九年", "1804"),
        ("萬歷元年", "1573"),
        ("明天啓3年", "1623"),
        ("元豐三年", "1080"),
        ("元元貞二年", "1296"),
        ("宋元嘉二年", "0425"),
        ("漢元封元年", "-0109"),
        ("民國二十六年", "1937"),
        ("中華民國74年", "1985"),
        ("民國前一年", "1911"),
        ("民26", "1937"),
        ("康德4年", "1937"),
        ("滿洲國大同二年", "1933"),
        ("朝鮮正祖二十三年", "1799"),
        ("光武5年", "1901"),
        ("朝鮮 萬曆四十一年", "1613"),
    ]);
}

#[test]
fn sexagenary_years() {
    check(&[
        ("乾隆癸亥", "1743"),
        ("南宋嘉定丁丑年", "1217"),
        ("光緒歲次已卯", "1879"),
        ("乾隆八年癸亥", "1743"),
        ("乾隆八年（癸亥）", "1743"),
        ("乾隆九年癸亥", "1744 contradiction"),
        ("民國甲子", "1924"),
        ("癸亥", ""),
    ]);
}

#[test]
fn spans() {
    check(&[
        ("光緒間", "1875/1908"),
        ("清 光绪", "1875/1908"),
        ("清光緒中", "1875/1908"),
        ("光緒2-3年", "1876/1877"),
        ("清光緒二十至三十年", "1894/1904"),
        ("清道光三十年～咸豐十一年", "1850/1861"),
        ("清同治光緒間", "1862/1908"),
        ("清乾嘉間", "1736/1820"),
        ("明", "1368/1644"),
        ("清代", "1644/1911"),
        ("南朝·梁", "0502/0557"),
        ("南朝 宋", "0420/0479"),
        ("民國", "1912/1949"),
        ("清初", "1644/1733"),
        ("明中葉", "1460/1552"),
        ("清末", "1822/1911"),
        ("明崇禎末年", "1638/1644"),
        ("明末清初", "1552/1733"),
        ("清末民初", "1822/1924"),
        ("明清", "1368/1911"),
        ("戰國至西漢", "-0474/0008"),
        ("[江戸後期?]", "1779/1868"),
    ]);
}

#[test]
fn japanese_short_forms() {
    check(&[
        ("明31.12", "1898"),
        ("〔昭10〕", "1935"),
        ("昭和12", "1937"),
        ("明41.11", "1908"),
        ("明42-大2", "1909/1913"),
        ("明14.12-15.11", "1881/1882"),
        ("明12,14", "1879/1881"),
        ("明5序", "1872"),
        ("S12.3", "1937"),
        ("宝暦6", "1756"),
        ("某屋/太郎〈京〉 安政4", "1857"),
        ("永楽屋/某〈江戸〉 文化2", "1805"),
        ("[18‐‐]", "1800/1899"),
        ("明1596", "1596"),
        ("明 5冊", "1368/1644"),
    ]);
}

#[test]
fn romanised_forms() {
    check(&[
        ("Qianlong 8", "1743"),
        ("Qing Qian long gui hai [1743]", "1743"),
        ("Guangxu yuan nian", "1875"),
        ("Kuang-hsü 2 nian", "1876"),
        ("Ming Wanli", "1573/1620"),
        ("Minguo 26", "1937"),
        ("Meiji 31", "1898"),
        ("Shōwa 12", "1937"),
        ("8th year of Qianlong", "1743"),
        ("Qing dynasty", "1644/1911"),
        ("Mingling", ""),
    ]);
}

#[test]
fn western_dates() {
    check(&[
        ("1596", "1596"),
        ("659", "0659"),
        ("[ca. 1600?]", "1600"),
        ("c1985", "1985"),
        ("1985-03-02", "1985-03-02"),
        ("1985-03-02T10:00:00Z", "1985-03-02"),
        ("1985/3/2", "1985-03-02"),
        ("1985.3", "1985-03"),
        ("19850302", "1985-03-02"),
        ("1985年3月2日", "1985-03-02"),
        ("一九八五年三月", "1985-03"),
        ("2 March 1985", "1985-03-02"),
        ("Mar. 2, 1985", "1985-03-02"),
        ("25/12/1985", "1985-12-25"),
        ("03/02/1985", "1985 ambiguous"),
        ("1875/1908", "1875/1908"),
        ("1875-76", "1875/1876"),
        ("公元420年—589", "0420/0589"),
        ("公元25-220年", "0025/0220"),
        ("公元１６０７──公元１６８４年", "1607/1684"),
        ("公元前206年", "-0205"),
        ("-0205", "-0205"),
        ("[18--]", "1800/1899"),
        ("185-?", "1850/1859"),
        ("1850年代", "1850/1859"),
        ("20世纪50年代", "1950/1959"),
        ("19世紀末", "1867/1900"),
        ("late 18th century", "1767/1800"),
        ("19世紀", "1801/1900"),
        ("北京 : 人民衛生出版社, 1982", "1982"),
        ("31108", ""),
        ("1184頁", ""),
    ]);
}

#[test]
fn dates_inside_edition_statements() {
    check(&[
        ("明萬曆二十四年金陵胡承龍刻本", "1596"),
        ("金陵書局清光緒十七年重刻本 2冊", "1891"),
        ("清道光十四年刻清同治十三年（1874）補刻本", "1834"),
        ("清嘉慶三陋居刻本", "1796/1820"),
        ("清道光十四立言堂刻本", "1834"),
        ("清金陵書局刻本", "1644/1911"),
        ("明嘉靖初刻本", "1522/1566"),
        ("元刻本", "1271/1368"),
        ("金陵刻本", ""),
        ("據明嘉靖二十九年（1550）本影印", ""),
        ("1955年影印明萬曆二十七年本", "1955"),
        ("康熙四十七年序, 乾隆五年刊", "1740"),
        ("影宋刻本", ""),
        ("大業堂刻本", ""),
        ("清華大學鉛印本", ""),
        ("文化出版社", ""),
        ("日本刻本", ""),
        ("江戶醫學館刻本", ""),
        ("第3版", ""),
    ]);
    assert_eq!(read("書林清光緒二年（1876）刻本", &Context::default()).words, "清光緒二年（1876）");
}

#[test]
fn it_never_guesses() {
    check(&[
        ("正德三年", "ambiguous"),
        ("仁宗元年", "ambiguous"),
        ("宋高宗二十一年", "0960/1279"),
        ("元後至元五年", "1339"),
        ("before 1644", ""),
        ("1644年以前", ""),
        ("不早於1800年", ""),
        ("1644年前後", "1644"),
        ("至元三年", "ambiguous"),
        ("元至元三年", "ambiguous"),
        ("大同二年", "ambiguous"),
        ("康熙壬寅", "ambiguous"),
        ("崇禎紀元後三甲子", ""),
        ("明正德三年", "1508"),
        ("正德十二年", "1517"),
        ("至元二十年", "1283"),
        ("康熙壬寅（1722）", "1722"),
        ("康熙壬寅至雍正二年", "ambiguous"),
    ]);
    let choice = |year| {
        let date = IsoDate::new(year, None, None);
        Choice { words: Message::verbatim(format!("{year} (清康熙)")), span: date.zip(date) }
    };
    assert_eq!(
        read("康熙壬寅", &Context::default()).doubt,
        Some(Doubt::Ambiguous([1662, 1722].map(choice).into()))
    );
    let japanese = Context { region: Some(Region::Japan), ..Context::default() };
    check_in(&japanese, &[("正徳3", "1713"), ("明正德三年", "1508"), ("大同2年", "ambiguous")]);
    check_in(&Context { years: Some((1840, 1945)), ..japanese }, &[("大同2年", "1933")]);
    check_in(&Context { dynasty: dynasty_of("明"), ..Context::default() }, &[("正德三年", "1508")]);
}

#[test]
fn corrections_decades_and_spans_of_two_whole_dates() {
    check(&[
        ("1596 [i.e. 1603]", "1603"),
        ("[between 1736 and 1795]", "1736/1795"),
        ("[1884 or 1885]", "1884/1885"),
        ("Guangxu 10 [1884]-Minguo 3 [1914]", "1884/1914"),
        ("清光緒十年(1884)至民國三年(1914)刻本", "1884/1914"),
        ("[1884]-[1886]", "1884/1886"),
        ("1884 - reprinted 1990", "1884"),
        ("昭和30年代", "1955/1964"),
        ("明治四十年代", "1907/1912"),
        ("民國60年代", "1971/1980"),
        ("光緒二十年代州刻本", "1894"),
        ("光緒十年即清刻本", "1884"),
        ("1644年後重修", ""),
        ("元大德十年至大四年刻本", "1306"),
        ("嘉慶二十年至道光二年", "1815/1822"),
        ("1949年前商務印書館鉛印本", ""),
        ("昭和30年代発行", "1955/1964"),
        ("民前3年", "1909"),
        ("清同光間刻本", "1862/1908"),
        ("1500 copies printed 1985", "1985"),
    ]);
    let ming_author = Context { dynasty: dynasty_of("明"), ..Context::default() };
    check_in(
        &ming_author,
        &[("正德二年京都風月堂刻本", "ambiguous"), ("萬曆二年京都刻本", "1574")],
    );
}

#[test]
fn slips_are_reported() {
    check(&[
        ("清光緒十二年（1886）", "1886"),
        ("清光緒十年後知不足齋刻本", "1884"),
        ("清光緒十年後刻本", ""),
        ("清光緒（1886）", "1886"),
        ("清光緒十二年（1868）", "1868 contradiction"),
        ("1868 (光緒12年)", "1868 contradiction"),
        ("光緒十二年十二月（1887）", "1887"),
        ("文政14年", "1831 past"),
        ("光緒九十年", "past"),
    ]);
}

#[test]
fn names_of_one_dynasty() {
    for text in
        ["明", "明代", "明朝", "Ming", "ming dynasty", "（明）", "明·万历十九年", "萬曆", "明末"]
    {
        assert_eq!(dynasty_of(text).map(|dynasty| dynasty.spec), Some("ming"), "{text}");
    }
    assert_eq!(dynasty_of("英國"), None);
}

proptest! {
    #![proptest_config(crate::statement::seeded())]

    #[test]
    fn any_text_is_read_without_panic_and_quoted_as_written(
        statement in "(清|明|元|光緒|正德|至|年|間|初|癸亥|十|百|廿|二|[0-9]{1,9}|[-./(（)\\[,?]|公元|前|世紀|Meiji|th|s| |\u{E0100}|\\PC){0,12}"
    ) {
        let reading = read(&statement, &Context::default());
        prop_assert!(statement.contains(reading.words));
        prop_assert!(reading.span.is_none_or(|(start, end)| start <= end && !reading.words.is_empty()));
    }
}

#[test]
fn the_most_exact_reading_wins_over_what_only_looks_like_a_dynasty() {
    check(&[
        ("東吳陳氏   清同治13年", "1874"),
        ("清風室   清光緒8年", "1882"),
        ("明金陵胡氏刻清光緒8年重修本", "1368/1644"),
        ("[清光楮6年]", "unknown"),
        ("清光楮6年(1880)", "1880"),
        ("Ming, Chongzhen, 15", "1642"),
        ("Qing dynasty, Emperor Qianlong, 7th year", "1742"),
        ("公元前475-221年", "-0474/-0220"),
        ("蒙古定宗四年", "1249"),
    ]);
    check_in(
        &Context { region: Some(Region::Japan), ..Context::default() },
        &[
            ("江戸 : 千鍾房, 文政7[1824]", "1824"),
            ("[明治頃]", "1868/1912"),
            ("[明和頃]", "1764/1772"),
            ("明治書院", ""),
        ],
    );
}
