use proptest::prelude::*;

use super::*;

/// Each agent as `dynasty|name|role`, then `|reading` and `|descriptions` where it has them.
#[track_caller]
fn check(is_japanese: bool, cases: &[(&str, &str)]) {
    let show = |agent: &Agent| {
        let text = |part: &Option<String>| part.clone().unwrap_or_default();
        let parts = [
            text(&agent.dynasty),
            agent.name.clone(),
            text(&agent.role),
            text(&agent.reading),
            agent.descriptions.join("+"),
        ];
        parts.join("|").trim_end_matches('|').to_owned()
    };
    let found = |statement| {
        read(statement, Habits::of_record(is_japanese))
            .map_or("whole".into(), |agents| agents.iter().map(show).collect::<Vec<_>>().join("; "))
    };
    let wrong = cases.iter().filter(|(statement, expected)| found(statement) != *expected);
    let wrong: Vec<_> = wrong
        .map(|(statement, expected)| format!("{statement}: {}, not {expected}", found(statement)))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn what_stands_before_a_dot_is_the_dynasty_or_the_country_of_any_name() {
    check(
        false,
        &[
            ("清·布顏圖述", "清|布顏圖|述"),
            ("清·曠某本評", "清|曠某本|評"),
            ("朝鮮·金禮蒙等編", "|金禮蒙|編||朝鮮"),
            ("德·昆西著", "|德·昆西|著"),
        ],
    );
}

#[test]
fn offices_temples_and_parts_of_the_book_are_no_part_of_a_name() {
    check(
        false,
        &[
            ("錢塘沙門某珣集", "|某珣|集||錢塘沙門"),
            ("朝散大夫守光祿卿臣林億等校", "|林億|校||朝散大夫守光祿卿臣"),
            ("安祥寺惠某錄", "|惠某|錄||安祥寺"),
            ("沙門惠簡於荊州某寺譯", "|惠簡|於荊州某寺譯||沙門"),
            ("卷一至卷六 唐 王某撰　卷七李某某補", "唐|王某|撰; |李某某|補"),
            ("清 王某撰　首殘　後附雜著", "清|王某|撰"),
            ("宋 元某(刪補)", "宋|元某|刪補"),
            ("法 德米朗著", "|德米朗|著||法"),
            ("日本 賴某記", "|賴某|記||日本"),
        ],
    );
}

#[test]
fn no_agent_is_taken_for_the_title_of_the_next() {
    check(
        false,
        &[
            ("明蘇某皋撰其子蘇某望編", "明|蘇某皋|撰; |蘇某望|編||其子"),
            ("國朝葛某撰國朝曹某註", "|葛某|撰||國朝; |曹某|註||國朝"),
            ("翰林院編修官王某撰", "|王某|撰||翰林院編修官"),
            ("唐 禮部侍郎王士某撰", "唐|王士某|撰||禮部侍郎"),
            ("唐 北印度三藏阿某多譯", "唐|阿某多|譯||北印度三藏"),
            ("(唐)玄宗皇帝御注", "唐|玄宗皇帝|御注"),
        ],
    );
}

#[test]
fn spaces_inside_a_role_make_no_agent() {
    check(
        false,
        &[
            ("淸 鐵某 等 奉敕 撰", "淸|鐵某|奉敕撰"),
            ("淸 程某慶 撰 竝 書", "淸|程某慶|撰竝書"),
            ("明 陶某學 明 毛某公 同 輯", "明|陶某學|同輯; 明|毛某公|同輯"),
            ("唐 法某奉　詔譯", "唐|法某|奉詔譯"),
            ("清 王某某 重 校", "清|王某某|重校"),
            ("齋藤 仁/編", "|齋藤 仁|編"),
        ],
    );
}

#[test]
fn a_dynasty_in_an_unusual_form_is_no_name() {
    check(
        false,
        &[
            ("大唐 法某譯", "大唐|法某|譯"),
            ("唐末 王立某撰", "唐末|王立某|撰"),
            ("明末清初 王某 撰", "明末清初|王某|撰"),
            ("現代 王立某撰", "|王立某|撰||現代"),
            ("近代徐某齋重訂", "|徐某齋|重訂||近代"),
            ("□ 闕名 輯", "|闕名|輯||□"),
            ("烏萇國 法某譯", "|法某|譯||烏萇國"),
            ("（明释）道某撰", "明|道某|撰||释"),
            ("王某 唐初 李某某编", "|王某|编; |唐初|编; |李某某|编"),
        ],
    );
}

#[test]
fn names_and_places_with_nothing_between_them_are_told_apart() {
    check(
        false,
        &[
            ("林光某陈某", "|林光某; |陈某"),
            ("（清）盛某祖何某涛", "清|盛某祖; 清|何某涛"),
            ("（汉）毛亨传郑玄笺", "汉|毛亨|传; |郑玄|笺"),
            ("金谿姚某鳳繼元編集", "|姚某鳳|編集||金谿+繼元"),
            ("某陽杜某英俊甫著", "|杜某英|著||某陽+俊甫"),
            ("某某聖人龍樹造", "|龍樹|造||某某聖人"),
            ("某某县文协", "|某某县文协"),
            ("(清)顾某某(晓澜)重加评订", "清|顾某某|重加评订||晓澜"),
            ("王某某，李某某编委", "|王某某|编委; |李某某|编委"),
        ],
    );
    check(
        true,
        &[
            ("小松某画", "|小松某|画"),
            ("研究代表市村某男", "|市村某男|研究代表"),
            ("企画, 文化庁 ; 製作, 某映画社", "|文化庁|企画; |某映画社|製作"),
            ("南/某一（Minami Bou）  摸", "|南某一|摸|Minami Bou"),
        ],
    );
}

#[test]
fn a_surname_is_not_taken_for_a_dynasty() {
    check(
        false,
        &[
            ("陈万全", "|陈万全"),
            ("陈高武主编", "|陈高武|主编"),
            ("吳 鞠通, 1758-1836", "|吳 鞠通|||1758-1836"),
            ("金李杲撰", "金|李杲|撰"),
            ("陳徐陵編", "陳|徐陵|編"),
            ("梁 沈約", "梁|沈約"),
            ("唐 慎微 撰", "|唐 慎微|撰"),
            ("唐 某川(1846-1897)", "|唐 某川|||1846-1897"),
        ],
    );
}

#[test]
fn a_name_in_two_scripts_is_one_agent() {
    check(
        false,
        &[
            ("Hŏ Chun 許浚", "|許浚||Hŏ Chun"),
            ("Qiu, Xi, 1774-1851. 邱熺", "|邱熺||Qiu, Xi|1774-1851"),
            ("Li, Zhongzi (李中梓), 1588-1655", "|Li, Zhongzi|||李中梓+1588-1655"),
            ("Lê Hữu Trác 黎有晫 soạn", "|黎有晫|soạn|Lê Hữu Trác"),
            ("Zhu Wucao 朱武曹 (Komm.); 王冰注", "|朱武曹|Komm.|Zhu Wucao; |王冰|注"),
            ("China. 太醫院", "|China. 太醫院"),
            ("John Kerr 作者", "|John Kerr|作者"),
            ("Joseph Needham 原著", "|Joseph Needham|原著"),
            ("Joseph Needham, 魯桂珍", "|Joseph Needham; |魯桂珍"),
        ],
    );
}

#[test]
fn brackets_after_a_name_may_hold_its_role_or_dynasty() {
    check(
        false,
        &[
            ("Zhang Jiebin (Ming)", "Ming|Zhang Jiebin"),
            ("Wang, Shuhe (attributed)", "|Wang, Shuhe|||attributed"),
            ("Wu Qian u.a.", "|Wu Qian"),
            ("China. Hai guan zong shui wu si shu", "|China. Hai guan zong shui wu si shu"),
            ("(明)劉純(續增)", "明|劉純|續增"),
            ("이시진(李時珍, 明)", "明|이시진|||李時珍"),
        ],
    );
}

#[test]
fn a_role_in_latin_letters_is_no_part_of_the_name() {
    check(
        false,
        &[
            ("Thomas Carr (editor)", "|Thomas Carr|editor"),
            ("Li, Mou [Verfasser]", "|Li, Mou|Verfasser"),
            ("Wang Mou, ed.", "|Wang Mou|ed."),
            ("張某賓, 1563-1640, author.", "|張某賓|author||1563-1640"),
            ("Attributed to Wang Shuhe", "|Wang Shuhe|||Attributed"),
            ("吳瑭 Wu Tang", "|吳瑭||Wu Tang"),
        ],
    );
}

#[test]
fn a_japanese_name_stays_whole_in_a_record_that_states_no_language() {
    for name in ["高雄馬一郎", "柳沢武運三", "平沢金之助", "光妙寺三郎", "大須賀秀道"]
    {
        check(
            false,
            &[(name, &format!("|{name}")), (&format!("{name} 編"), &format!("|{name}|編"))],
        );
    }
}

#[test]
fn a_statement_may_show_by_itself_that_it_is_japanese() {
    check(
        false,
        &[
            ("石坂/宗某", "|石坂宗某"),
            ("高志/鳳某（Takashi Houbou）", "|高志鳳某||Takashi Houbou"),
            ("あまん某作 ; 西巻某子絵", "|あまん某|作; |西巻某子|絵"),
            ("明李某珍撰 稲生某水訳", "明|李某珍|撰; |稲生某水|訳"),
        ],
    );
}

#[test]
fn two_japanese_names_are_neither_one_nor_four() {
    check(false, &[("杉田, 某白; 前野, 某沢", "|杉田, 某白; |前野, 某沢")]);
    check(true, &[("著者:小林某適／丹羽某伯", "|小林某適|著者; |丹羽某伯|著者")]);
}

#[test]
fn words_that_name_nobody_are_no_agents() {
    check(
        false,
        &[
            ("周某;等", "|周某"),
            ("(清)王某著 弟子節鈔", "清|王某|著"),
            ("卷一至三：王某譯；卷四：李某譯", "|王某|譯; |李某|譯"),
            ("前人撰", "whole"),
            ("王某執筆　研讀班集體討論", "|王某|執筆"),
            ("官修", "whole"),
            ("[等]撰", "whole"),
            ("博物院编一九二九年创刊", "whole"),
            ("華岡某賢口授 ; 門人 筆記", "|華岡某賢|口授"),
            ("（清）陈某著，传（清）曹某著", "清|陈某|著; 清|曹某|著"),
            ("（吴）韦某注 考异（清）汪某著", "吴|韦某|注; 清|汪某|著"),
            ("三编（清）诸某编著", "清|诸某|编著"),
            ("清 行某說　目錄缺　另有別錄", "清|行某|說"),
            ("清 行某說　含法語．偈頌", "清|行某|說"),
            ("清 行某說　康熙十年刻", "清|行某|說"),
            ("宋 行某說　有嚴注", "宋|行某|說; |有嚴|注"),
            ("某某著 ; 有馬某蔵 訳", "|某某|著; |有馬某蔵|訳"),
            ("某某著 ; 有栖某郎訳", "|某某|著; |有栖某郎|訳"),
            ("山田某著 藤巻一某訳", "|山田某|著; |藤巻一某|訳"),
            ("八巻某三郎 著", "|八巻某三郎|著"),
            ("王氏合族修", "|王氏|合族修"),
            ("手冊編寫組:王某", "|手冊編寫組:王某"),
        ],
    );
}

#[test]
fn a_name_that_may_end_elsewhere_is_in_doubt() {
    for statement in [
        "(清)朱某考評",
        "(清)萬斯大學",
        "王某著編",
        "道光十五年殿試-王某",
        "Joseph Needham 魯桂珍",
        "多紀元某廉夫著",
        "黄某荣伍某甫译",
        "清 行某說　即某某語錄",
    ] {
        let agents = read(statement, Habits::default()).unwrap();
        assert!(agents[0].is_doubtful, "{statement}");
    }
}

#[test]
fn dynasty_name_and_role() {
    check(
        false,
        &[
            ("(明)李時珍撰", "明|李時珍|撰"),
            ("（清）江涵暾著", "清|江涵暾|著"),
            ("〔明)李時珍 撰。", "明|李時珍|撰"),
            ("[清] 汪昂 辑", "清|汪昂|辑"),
            ("[永嘉]王某某辑", "|王某某|辑||永嘉"),
            ("十二卷", "whole"),
            ("明 正論說 圓某編", "明|正論|說; |圓某|編"),
            ("晉世 法某譯", "晉世|法某|譯"),
            ("尊者某沙造 失譯", "|某沙|造||尊者"),
            ("西晉 法某法顯共譯", "西晉|法某|共譯; 西晉|法顯|共譯"),
            ("清 王某說　李某序（末頁缺）　有行略", "清|王某|說; |李某|序"),
            ("(宋)歐陽修[等]撰", "宋|歐陽修|撰"),
            ("[(唐)王燾撰]", "唐|王燾|撰"),
            ("淸王弘撰撰", "淸|王弘撰|撰"),
            ("(清)黃元御撰", "清|黃元御|撰"),
            ("(宋)徽宗御撰", "宋|徽宗|御撰"),
            ("(清)吳謙等奉敕纂", "清|吳謙|奉敕纂"),
            ("王冰次注", "|王冰|次注"),
            ("钱某某副主编", "|钱某某|副主编"),
            ("明·李时珍", "明|李时珍"),
            ("汉 张仲景", "汉|张仲景"),
            ("李時珍（明）撰", "明|李時珍|撰"),
            ("(南朝梁)陶弘景集注", "南朝梁|陶弘景|集注"),
            ("（清）陆懋修校", "清|陆懋修|校"),
            ("(明)吳某重校正", "明|吳某|重校正"),
            ("(唐)王冰撰並注", "唐|王冰|撰並注"),
            ("清吴瑭（鞠通）著", "清|吴瑭|著||鞠通"),
            ("題(漢)華佗撰", "漢|華佗|撰||題"),
            ("（日本）丹波元簡撰", "|丹波元簡|撰||日本"),
            ("[英]合信著", "|合信|著||英"),
            ("蘇敬等二十二人撰", "|蘇敬|撰||等二十二人"),
            ("中国中医研究院编", "|中国中医研究院|编"),
        ],
    );
}

#[test]
fn words_that_name_nobody_are_not_cut_into_a_name_and_a_role() {
    for words in ["不題撰人", "未著撰人", "不著撰人名氏", "編著者不詳", "作者佚名", "纂修者不详"]
    {
        assert!(is_nobody(words), "{words}");
        check(false, &[(words, &format!("|{words}"))]);
    }
    for name in ["不空三藏", "王不詳", "未詳何人"] {
        assert!(!is_nobody(name), "{name}");
    }
}

#[test]
fn initials_with_no_space_and_particles_belong_to_a_whole_name() {
    check(
        false,
        &[
            ("J.Needham and G.D.Lu", "|J.Needham; |G.D.Lu"),
            ("Ludwig van der Berg and Ann de Vries", "|Ludwig van der Berg; |Ann de Vries"),
        ],
    );
    for name in ["Van Gulik, R.H.", "Soulié de Morant, George"] {
        assert_eq!(
            read(name, Habits::default()).unwrap(),
            [Agent { name: name.into(), ..Agent::default() }]
        );
    }
}

#[test]
fn labels_brackets_and_dots_are_no_part_of_a_name() {
    check(
        false,
        &[
            ("大塚敬節・矢数道明 共著", "|大塚敬節|共著; |矢数道明|共著"),
            ("Utagawa Kuniyoshi (Japanese, 1797–1861)", "|Utagawa Kuniyoshi|||Japanese, 1797–1861"),
            ("지은이: 김남일", "|김남일|지은이"),
            ("Cheng Xinnong (chief editor)", "|Cheng Xinnong|chief editor"),
        ],
    );
}

#[test]
fn handing_down_and_paying_for_a_book_are_roles() {
    check(false, &[("(清)吳氏家傳", "清|吳氏|家傳"), ("(清)江耀舟捐刊", "清|江耀舟|捐刊")]);
}

#[test]
fn names_that_only_look_like_more() {
    for name in [
        "唐慎微",
        "宋慈",
        "唐容川",
        "周方广",
        "陈沈镜",
        "秦越人",
        "陆懋修",
        "李中梓",
        "明太祖",
        "王述",
        "明石博高",
        "不著撰者",
        "Needham, Joseph",
        "Ming Wong",
        "Roe, Ed",
        "李 时珍",
        "陈 修园",
        "王, 冰",
    ] {
        check(false, &[(name, &format!("|{name}"))]);
    }
}

#[test]
fn several_agents() {
    for separator in [" ", "", "；", ";", "，", "@@@", "||", "\n", "\u{3000}"] {
        check(
            false,
            &[(&format!("(漢)張機撰{separator}(晉)王叔和編"), "漢|張機|撰; 晉|王叔和|編")],
        );
    }
    check(
        false,
        &[
            ("(明)張三、李四等撰", "明|張三|撰; 明|李四|撰"),
            ("(漢)張機,(晉)王叔和編", "漢|張機; 晉|王叔和|編"),
            ("(清)張三撰(清)李四(清)王五校", "清|張三|撰; 清|李四|校; 清|王五|校"),
            ("（唐）王冰撰、孙兆校", "唐|王冰|撰; |孙兆|校"),
            ("汉 张机著 金 成无己注", "汉|张机|著; 金|成无己|注"),
            ("叶桂述吴金寿校", "|叶桂|述; |吴金寿|校"),
            ("张机 王冰", "|张机; |王冰"),
            ("王某某 著/馬某 評", "|王某某|著; |馬某|評"),
            ("张机/王冰", "|张机; |王冰"),
            ("Needham, Joseph; Lu, Gwei-djen", "|Needham, Joseph; |Lu, Gwei-djen"),
        ],
    );
}

#[test]
fn japanese_statements() {
    for is_japanese in [true, false] {
        check(
            is_japanese,
            &[
                ("聶/尚恒（Jou Shoukou） 著", "|聶尚恒|著|Jou Shoukou"),
                (
                    "山田/太郎（Yamada Tarou）  編；佐藤/次郎  画",
                    "|山田太郎|編|Yamada Tarou; |佐藤次郎|画",
                ),
                ("夏目 漱石 著", "|夏目 漱石|著"),
                ("某鉄道株式会社調査課 [編]", "|某鉄道株式会社調査課|編"),
                ("Karl‐/Friedrich‐/Muster", "|Karl Friedrich Muster"),
            ],
        );
    }
    check(true, &[("夏目, 漱石, 1867-1916", "|夏目, 漱石|||1867-1916")]);
}

#[test]
fn no_agent_is_invented() {
    check(
        false,
        &[
            ("吉益, 東洞", "|吉益, 東洞"),
            ("多紀, 元簡, 1755-1810", "|多紀, 元簡|||1755-1810"),
            ("張機, 王冰", "|張機; |王冰"),
            ("金井省三", "|金井省三"),
            ("(宋)歐陽修撰", "宋|歐陽修|撰"),
            ("唐宗海容川撰", "|唐宗海|撰||容川"),
            ("(清)徐大椿,字靈胎撰", "清|徐大椿|撰||字靈胎"),
            ("王冰,号启玄子", "|王冰|||号启玄子"),
            ("矢数道明 責任編集", "|矢数道明|責任編集"),
            ("by Zhang Ji ; translated by Luo Xiwen", "|Zhang Ji; |Luo Xiwen|translated"),
            ("Abby Smith", "|Abby Smith"),
            ("[by] Ann Lee and Bo Wu ... [et al.]", "|Ann Lee; |Bo Wu"),
            ("United by Science Society", "|United by Science Society"),
            ("張機, 號角出版社", "|張機; |號角出版社"),
            (";", "whole"),
        ],
    );
}

#[test]
fn what_cannot_be_split_safely_stays_whole() {
    for statement in [
        "不詳何人所撰",
        "原書未題撰者",
        "據序知為張某所輯",
        "(明李時珍撰",
        "(明)",
        "此書原稿久已散佚不傳，後人據抄本整理而成",
        "張三撰。見《某志》",
    ] {
        check(false, &[(statement, "whole")]);
    }
}

proptest! {
    #![proptest_config(crate::statement::seeded())]

    #[test]
    fn no_letter_is_lost_but_that_of_and_others(
        statement in "(清|唐|日本|王|冰|叔和|撰|校|重|等|題|並|[(（)\\[\\]/、,; ·]|Li|19|の|\u{E0100}|\\PC){0,14}",
        is_japanese: bool,
    ) {
        if let Some(agents) = read(&statement, Habits::of_record(is_japanese)) {
            let parts = |agent: &Agent| [&agent.dynasty, &agent.role, &agent.reading].into_iter().flatten().chain(&agent.descriptions).chain([&agent.name]).cloned().collect::<String>();
            let kept: String = agents.iter().map(parts).collect();
            for c in statement.chars().filter(|c| c.is_alphabetic() && !"等他ほか人和".contains(*c)) {
                prop_assert!(kept.matches(c).count() >= statement.matches(c).count(), "{c} of {agents:?}");
            }
        }
    }
}

#[test]
fn the_likeliest_split_is_taken() {
    check(
        false,
        &[
            ("[清（瑞安）]孙诒让撰", "清|孙诒让|撰||瑞安"),
            ("[乐清]高谊辑", "|高谊|辑||乐清"),
            ("（清）錢塘張志聰撰", "清|張志聰|撰||錢塘"),
            ("金李杲撰", "金|李杲|撰"),
            ("（清）曹掄彬修 （清）朱肇濟等纂", "清|曹掄彬|修; 清|朱肇濟|纂"),
            ("(清)屈大均撰(清)徐肇元選(清)徐起元校", "清|屈大均|撰; 清|徐肇元|選; 清|徐起元|校"),
            ("(宋)林億等校正 (宋)孫兆改誤", "宋|林億|校正; 宋|孫兆|改誤"),
            ("(宋)唐慎微撰 (宋)寇宗奭衍義", "宋|唐慎微|撰; 宋|寇宗奭|衍義"),
            ("漢趙曄撰", "漢|趙曄|撰"),
            ("宋洪遵撰", "宋|洪遵|撰"),
            ("唐闕名撰", "唐|闕名|撰"),
            ("漢張機撰 日本淺野徽校", "漢|張機|撰; |淺野徽|校||日本"),
            ("普明,嚴大參,如念", "|普明; |嚴大參; |如念"),
            ("如純,學正", "|如純; |學正"),
            ("张文传", "|张文传"),
            ("松平(保科)容頌", "|松平容頌|||保科"),
            ("緑亭川柳作 ; 玉蘭斎貞秀畫", "|緑亭川柳|作; |玉蘭斎貞秀|畫"),
            ("山田太郎監訳", "|山田太郎|監訳"),
            ("研究代表者 山田太郎", "|山田太郎|研究代表者"),
            ("康命吉(1737-1801) 奉命撰", "|康命吉|奉命撰||1737-1801"),
            ("研究代表者山田太郎", "|山田太郎|研究代表者"),
            ("허준 저", "|허준|저"),
            ("Zhao, Xuemin, 1719-1805, ji", "|Zhao, Xuemin|ji||1719-1805"),
            ("张三(第一作者);李四(通讯作者)", "|张三|第一作者; |李四|通讯作者"),
            ("唐 甲乙共丙丁譯", "唐|甲乙|譯; 唐|丙丁|譯"),
            ("唐 道安述", "唐|道安|述"),
            ("明 德清說　福善．通炯 編", "明|德清|說; |福善|編; |通炯|編"),
            ("(清)陸懋修", "清|陸懋修"),
            ("山田耕作", "|山田耕作"),
            ("(漢)伏生撰鄭玄注清陳壽祺輯", "漢|伏生|撰; |鄭玄|注; 清|陳壽祺|輯"),
            ("（宋）范曄撰；志（晉）司馬彪撰", "宋|范曄|撰; 晉|司馬彪|撰"),
            ("(清)汪昂撰 附經絡歌訣一卷", "清|汪昂|撰"),
            ("清 甲乙說　丙丁編（據某本印）", "清|甲乙|說; |丙丁|編"),
            ("清（瑞安）孫詒讓撰", "清|孫詒讓|撰||瑞安"),
            ("張三与李四著", "|張三|著; |李四|著"),
            ("《某縣志》編纂委員會編", "|《某縣志》編纂委員會|編"),
            ("(清)休陽程雲鵬撰", "清|程雲鵬|撰||休陽"),
        ],
    );
}

#[test]
fn a_split_that_is_not_sure_says_so() {
    let is_doubtful = |statement| {
        read(statement, Habits::default()).unwrap().iter().any(|agent| agent.is_doubtful)
    };
    assert!(
        [
            "宋洪邁編",
            "龍樹菩薩造",
            "唐慶增編",
            "王某選輯",
            "明海霞",
            "王叔和[注1]",
            "(清)王某某某撰",
            "明 袾宏發隱"
        ]
        .into_iter()
        .all(is_doubtful)
    );
    let sure = ["(明)李時珍撰", "张仲景", "(清)歐陽兆熊撰", "森, 立之, 1807-1885"];
    assert!(!sure.into_iter().any(is_doubtful));
}

#[test]
fn a_column_of_bare_names_settles_a_name_that_ends_like_a_role() {
    let habits = Habits { has_no_roles: true, ..Habits::default() };
    let bare = Agent { name: "张文传".into(), ..Agent::default() };
    assert_eq!(read("张文传", habits).unwrap(), [bare]);
    assert!(read("张文传", Habits::default()).unwrap()[0].is_doubtful);
    assert_eq!(read("王冰注", habits).unwrap()[0].name, "王冰");
}

#[test]
fn the_habits_of_other_catalogues() {
    check(
        false,
        &[
            ("Wu, Kun, 1552-1620", "|Wu, Kun|||1552-1620"),
            ("Roe, Ann B. (Ann Beth), active 1900", "|Roe, Ann B.|||Ann Beth+active 1900"),
            ("[Wu Kun deng zhuan ; Li Mou jiao zhu]", "|Wu Kun|zhuan; |Li Mou|jiao zhu"),
            ("吳崑, jin shi 1589", "|吳崑|||jin shi 1589"),
            ("吳崑 ... [et al.] 撰.", "|吳崑|撰"),
            ("山田太郎∥著", "|山田太郎|著"),
            ("山田太郎・佐藤次郎編", "|山田太郎|編; |佐藤次郎|編"),
            ("晉張華撰 宋周文用注", "晉|張華|撰; 宋|周文用|注"),
            ("晉張華撰宋文同校", "晉|張華|撰; 宋|文同|校"),
            ("金張從正撰", "金|張從正|撰"),
            ("新安程林雲來輯", "|程林|輯||新安+雲來"),
            ("王泰林字旭高撰", "|王泰林|撰||字旭高"),
            ("张三1,2,李四2*", "|张三; |李四"),
            ("主编：张三 李四；副主编：王五", "|张三|主编; |李四|主编; |王五|副主编"),
            ("康命吉(朝鮮) 受命編", "|康命吉|受命編||朝鮮"),
            ("朝鮮許任撰", "|許任|撰||朝鮮"),
        ],
    );
}

#[test]
fn a_column_of_bare_dynasties_settles_a_dynasty_that_is_also_a_surname() {
    let habits = Habits { has_bare_dynasties: true, ..Habits::default() };
    for (statement, dynasty, name) in [
        ("陳沈炯撰", Some("陳"), "沈炯"),
        ("魏董遇注", Some("魏"), "董遇"),
        ("金馬某述", Some("金"), "馬某"),
        ("宋大仁撰", None, "宋大仁"),
        ("陳蘇某著", None, "陳蘇某"),
        ("陳邦賢撰", None, "陳邦賢"),
    ] {
        let agent = read(statement, habits).unwrap().remove(0);
        assert_eq!((agent.dynasty.as_deref(), &*agent.name), (dynasty, name));
    }
    check(false, &[("陳彭年撰", "|陳彭年|撰")]);
}

#[test]
fn what_stands_before_a_name() {
    check(
        false,
        &[
            ("舊本題漢郭某撰", "漢|郭某|撰||舊本題"),
            ("國朝汪某某撰", "|汪某某|撰||國朝"),
            ("清永某、紀某等撰", "清|永某|撰; 清|紀某|撰"),
            ("宋-陳師文", "宋|陳師文"),
            ("唐某某寺沙門釋道某撰", "唐|釋道某|撰||某某寺沙門"),
            ("(明)某獻王朱某撰", "明|朱某|撰||某獻王"),
            ("(清)世宗胤禛撰", "清|胤禛|撰||世宗"),
            ("華陽隱居陶弘景撰", "|陶弘景|撰||華陽隱居"),
            ("馮某某纂輯 ; 男馮某元校", "|馮某某|纂輯; |馮某元|校||男"),
            ("[乾隆](清)鄭某修", "清|鄭某|修||乾隆"),
            ("(清)乾隆十二年敕撰", "whole"),
            ("主编张某某", "|张某某|主编"),
            ("原著(清)吴瑭 ; 点校张某某", "清|吴瑭|原著; |张某某|点校"),
            ("纂修王某 ; 編輯顧某某.", "|王某|纂修; |顧某某|編輯"),
            ("著者:孫思邈(唐)／校訂者:林億(宋)", "唐|孫思邈|著者; 宋|林億|校訂者"),
            ("音義(清)孫某某著", "清|孫某某|著||音義"),
        ],
    );
}

#[test]
fn where_a_name_ends_and_its_role_begins() {
    check(
        false,
        &[
            ("(清)沈某某(清)周某同輯", "清|沈某某|同輯; 清|周某|同輯"),
            ("(梁)劉孝標注", "梁|劉孝標|注"),
            ("(清)浦某某通釋", "清|浦某某|通釋"),
            ("柳某述編", "|柳某述|編"),
            ("(宋)釋道原撰", "宋|釋道原|撰"),
            ("(清)陳某某藏並輯", "清|陳某某|藏並輯"),
            ("(清)黃某某撰札記", "清|黃某某|撰札記"),
            ("唐 澄觀別行疏", "唐|澄觀|別行疏"),
            ("清 孫某某 閒話", "清|孫某某|閒話"),
            ("明薛鎧撰 明薛己驗", "明|薛鎧|撰; 明|薛己|驗"),
            ("某醫會譯", "|某醫會|譯"),
            ("(英)某某敦著：傅某某口譯", "|某某敦|著||英; |傅某某|口譯"),
            ("杉田玄白／訳", "|杉田玄白|訳"),
            ("張某/編著", "|張某|編著"),
            ("張某桃◎編著", "|張某桃|編著"),
            ("安德魯.威爾著", "|安德魯.威爾|著"),
            ("吳某某博士著", "|吳某某|著||博士"),
            ("总主编陈某某", "|陈某某|总主编"),
            ("홍길동 외 지음", "|홍길동|지음"),
            ("唐 宗某講錄", "唐|宗某|講錄"),
            ("宋 道某改錄　清 智某合", "宋|道某|改錄; 清|智某|合"),
            ("夏 智圓等集", "夏|智圓|集"),
            ("王某、李大同编", "|王某|编; |李大同|编"),
            ("王某、李某合著", "|王某|合著; |李某|合著"),
            ("隋某军主编", "|隋某军|主编"),
            ("张某礼, 王某炎, 2010", "|张某礼; |王某炎|||2010"),
            ("Wang Xiao ping", "|Wang Xiao ping"),
            ("東天竺 提某註", "|提某|註||東天竺"),
            ("尊者佛陀某造", "|佛陀某|造||尊者"),
            ("日本 學正輯", "|學正|輯||日本"),
            ("陈明 张某某选编", "|陈明|选编; |张某某|选编"),
            ("段某某周某某", "|段某某; |周某某"),
            ("張璐, 1617-約1699, 撰", "|張璐|撰||1617-約1699"),
            ("小野, 蘭山, 1729-1810", "|小野, 蘭山|||1729-1810"),
            ("稲葉, 文礼", "|稲葉, 文礼"),
        ],
    );
    check(
        true,
        &[
            ("山田花子文 ; 佐藤次郎え", "|山田花子|文; |佐藤次郎|え"),
            ("進士五十某著", "|進士五十某|著"),
            ("長谷川博文", "|長谷川博文"),
            ("某某調査会編", "|某某調査会|編"),
            ("山田宗重著", "|山田宗重|著"),
            ("むかしの会編", "|むかしの会|編"),
            ("某町立某小学校編", "|某町立某小学校|編"),
            ("某大学自己点検・評価委員会編", "|某大学自己点検・評価委員会|編"),
        ],
    );
}

#[test]
fn latin_letters_lose_their_punctuation_and_keep_their_names() {
    check(
        false,
        &[
            ("translated by Ann Roe.", "|Ann Roe|translated"),
            ("by John Roe, Jr.", "|John Roe, Jr."),
            ("Zhang Ji zhu ; Wang Shuhe bian ci.", "|Zhang Ji|zhu; |Wang Shuhe|bian ci"),
            ("Tuệ Tĩnh soạn", "|Tuệ Tĩnh|soạn"),
            ("Wu, Kun (1552-1620). Auteur du texte", "|Wu, Kun|Auteur du texte||1552-1620"),
            ("Wu, Kun 1552-1620", "|Wu, Kun|||1552-1620"),
        ],
    );
}

#[test]
fn inverted_headings_that_are_joined_are_several_people() {
    check(
        false,
        &[
            ("Lu, Gwei-djen & Needham, Joseph", "|Lu, Gwei-djen; |Needham, Joseph"),
            ("Roe, T. J. and Doe, Ann L. (eds.)", "|Roe, T. J.|eds.; |Doe, Ann L.|eds."),
            ("Huard, P., Wong, M.", "|Huard, P.; |Wong, M."),
            ("Roe, John A., Jr.", "|Roe, John A., Jr."),
            ("Roe, Doe & Co.", "|Roe, Doe & Co."),
        ],
    );
}

#[test]
fn only_a_number_makes_a_generation_of_a_word() {
    check(
        false,
        &[("了觀．持世 編", "|了觀|編; |持世|編"), ("某某齋 二世 著", "|某某齋|著||二世")],
    );
}

#[test]
fn an_attribution_may_follow_the_name() {
    check(false, &[("(唐)孙思邈原题", "唐|孙思邈|||原题")]);
}

#[test]
fn a_name_with_another_name_or_a_role_in_it_is_in_doubt() {
    for statement in [
        "唐宗海 某川",
        "Chen Xiu yuan zhu",
        "淸 段玉裁 撰 淸 徐承慶 匡謬",
        "賀川玄迪子啓 著",
        "尾台逸士超著",
        "本間救和卿著",
        "Smith, F. Porter, and G. A. Stuart",
        "Li Shizhen / Luo Xiwen",
        "K.C.Wong, L.T.Wu",
        "Read, Bernard E., Liu Ju-ch'iang",
    ] {
        let agents = read(statement, Habits::default());
        assert!(agents.is_none_or(|all| all.iter().any(|one| one.is_doubtful)), "{statement}");
    }
}

#[test]
fn supervisors_line_breaks_and_vietnamese_roles_are_no_part_of_a_name() {
    check(
        false,
        &[
            ("王晓明 导师:李德新", "|王晓明; |李德新|导师"),
            ("〔明〕吳某撰<br />〔清〕張某評", "明|吳某|撰; 清|張某|評"),
            ("Trần Văn Giáp chủ biên", "|Trần Văn Giáp|chủ biên"),
            ("Lê Trần Đức dịch và chú thích", "|Lê Trần Đức|dịch và chú thích"),
        ],
    );
}

#[test]
fn romanised_roles_of_several_words_stand_before_or_after_the_name() {
    check(
        false,
        &[
            ("Lin Yi deng jiao zheng", "|Lin Yi|jiao zheng"),
            ("Zhang Hong dian jiao", "|Zhang Hong|dian jiao"),
            ("Ye Gui yuan zhu", "|Ye Gui|yuan zhu"),
            ("Nanjing Zhong yi xue yuan zhu", "|Nanjing Zhong yi xue yuan|zhu"),
            ("zhu bian Wang Mou ; fu zhu bian Yan Mou", "|Wang Mou|zhu bian; |Yan Mou|fu zhu bian"),
            ("Zhongguo Weisheng bu bian", "|Zhongguo Weisheng bu|bian"),
            ("Ren Yingqiu ... [et al.] bian", "|Ren Yingqiu|bian"),
            ("[Qing] Wu Tang zhu", "Qing|Wu Tang|zhu"),
            ("[Tang] Shenwei zhuan", "|Tang Shenwei|zhuan"),
            ("Phan Huy Chú 潘輝注", "|潘輝注||Phan Huy Chú"),
            ("Kim Tu-jong chiŭm", "|Kim Tu-jong|chiŭm"),
        ],
    );
}

#[test]
fn western_names_are_parted_from_each_other_and_from_their_roles() {
    check(
        false,
        &[
            ("Roe, Manfred (Hrsg.)", "|Roe, Manfred|Hrsg."),
            ("Roe, Ann (Verfasserin)", "|Roe, Ann|Verfasserin"),
            ("by Dan Roe and Ann Doe with Ted Poe", "|Dan Roe; |Ann Doe; |Ted Poe"),
            ("Jo Roe, with the collaboration of Ann Doe", "|Jo Roe; |Ann Doe"),
            ("Paul U. Roe und Ann Doe", "|Paul U. Roe; |Ann Doe"),
            ("Huard, Pierre et Wong, Ming", "|Huard, Pierre; |Wong, Ming"),
            ("traduit par Albert Roe", "|Albert Roe|traduit"),
            ("Wang, Shuhe, active 3rd century.", "|Wang, Shuhe|||active 3rd century"),
            ("Gorter, Johannes de, 1689-1762", "|Gorter, Johannes de|||1689-1762"),
        ],
    );
}

#[test]
fn a_japanese_heading_is_one_person_with_his_dates_and_his_reading() {
    check(
        false,
        &[
            ("吉益, 東洞(1702-1773)", "|吉益, 東洞|||1702-1773"),
            ("曲直瀬, 道三 (1507-1594)", "|曲直瀬, 道三|||1507-1594"),
            ("多紀, 元簡 <タキ, モトヤス>", "|多紀, 元簡||タキ, モトヤス"),
            (
                "浅田, 宗伯(1815-1894)||アサダ, ソウハク <DA01>",
                "|浅田, 宗伯||アサダ, ソウハク|1815-1894",
            ),
            ("張機, 王冰(710-805)", "|張機; |王冰|||710-805"),
            ("扁鵲, 滑壽(1304-1386)", "|扁鵲; |滑壽|||1304-1386"),
            ("丹波元簡, 丹波元堅(1795-1857)", "|丹波元簡; |丹波元堅|||1795-1857"),
            ("浅田宗伯||シーボルト", "|浅田宗伯; |シーボルト"),
            ("大塚 敬節 著", "|大塚 敬節|著"),
        ],
    );
}

#[test]
fn a_part_of_an_institution_is_no_second_agent() {
    check(
        false,
        &[
            ("北京中医学院 中药系编", "|北京中医学院 中药系|编"),
            ("保健社會部 醫政局 編", "|保健社會部 醫政局|編"),
            ("서울대학교 규장각 편", "|서울대학교 규장각|편"),
            ("경희대학교 한의과대학 원전학교실 편저", "|경희대학교 한의과대학 원전학교실|편저"),
            ("北京中医学院 南京中医学院编", "|北京中医学院|编; |南京中医学院|编"),
            ("北京中医学院 上海市卫生局编", "|北京中医学院|编; |上海市卫生局|编"),
            ("商务印书馆 中华书局编", "|商务印书馆|编; |中华书局|编"),
            ("경희대학교 대한한의학회 공편", "|경희대학교|공편; |대한한의학회|공편"),
            ("北京中医学院 王登科编", "|北京中医学院|编; |王登科|编"),
        ],
    );
}

#[test]
fn korean_words_for_others_and_for_roles_are_no_part_of_a_name() {
    check(
        false,
        &[
            ("허준 외 2인", "|허준"),
            ("허준 외2명 지음", "|허준|지음"),
            ("유효통 등찬", "|유효통|찬"),
            ("양예수 교정", "|양예수|교정"),
        ],
    );
}

#[test]
fn a_known_place_in_square_brackets_is_no_part_of_any_name() {
    check(
        false,
        &[
            ("[瑞安]某园叟撰", "|某园叟|撰||瑞安"),
            ("[永嘉]佚名撰", "|佚名|撰||永嘉"),
            ("[乐清]南某某撰", "|南某某|撰||乐清"),
        ],
    );
}

#[test]
fn a_name_is_not_lost_for_looking_like_something_else() {
    check(
        false,
        &[
            ("清 今釋撰", "清|今釋|撰"),
            ("(清)吳瑭著 王某某 今釋", "清|吳瑭|著; |王某某|今釋"),
            ("黃帝 岐伯", "|黃帝; |岐伯"),
            ("(清)題竹林寺僧撰", "清|竹林寺僧|撰||題"),
            ("(清)劉某類注", "清|劉某|類注"),
        ],
    );
}

#[test]
fn a_name_that_may_be_cut_short_or_passed_over_is_in_doubt() {
    for statement in
        ["(清)曾傳著續修", "隋 智顗說　有端錄", "Roe, John (John Henry", "Gift of Ann Roe, 1998"]
    {
        let agents = read(statement, Habits::default()).unwrap();
        assert!(agents[0].is_doubtful, "{statement}");
    }
}

#[test]
fn a_heading_may_end_in_any_roles() {
    check(
        false,
        &[
            ("Wang, Mou, 1615-1695,Hu, Mou", "|Wang, Mou|||1615-1695; |Hu, Mou"),
            ("Roe, Ann, former owner", "|Roe, Ann|former owner"),
            ("Li, Mou, 1518-1593, author, editor.", "|Li, Mou|author, editor||1518-1593"),
            (
                "Wu, Mou, active 1736-1743, compiler, editor",
                "|Wu, Mou|compiler, editor||active 1736-1743",
            ),
            ("Roe, Jean, comte de", "|Roe, Jean, comte de"),
        ],
    );
    check(
        false,
        &[("Roe, Ann, 1736-1782, writer of preface.", "|Roe, Ann|writer of preface||1736-1782")],
    );
}

#[test]
fn the_roles_of_gazetteers_and_genealogies_end_a_name_of_two_characters() {
    check(
        false,
        &[
            ("周溶修，汪某珊纂", "|周溶|修; |汪某珊|纂"),
            ("(清)彭澤修、汪某、李某某纂", "清|彭澤|修; |汪某|纂; |李某某|纂"),
            ("王某修，李某等修，汪某纂", "|王某修|修; |李某|修; |汪某|纂"),
            ("李某修、王某编纂", "|李某修|编纂; |王某|编纂"),
            ("周溶修，汪某珊纂輯", "|周溶|修; |汪某珊|纂輯"),
            ("陸懋修，汪某纂", "|陸懋修|纂; |汪某|纂"),
            ("(明)王華創修", "明|王華|創修"),
            ("(明)王華始修", "明|王華|始修"),
            ("(清)二十世孫徐某京纂修", "清|徐某京|纂修||二十世孫"),
        ],
    );
}

#[test]
fn where_someone_is_from_and_what_he_does_are_no_part_of_his_name() {
    check(
        false,
        &[
            ("明西洋人利瑪竇撰", "明|利瑪竇|撰||西洋人"),
            ("朝鮮人徐敬德撰", "|徐敬德|撰||朝鮮人"),
            ("日本人見必大撰", "|人見必大|撰||日本"),
            ("閩侯吳某某著", "|吳某某|著||閩侯"),
            ("蜀韋縠編", "|韋縠|編||蜀"),
            ("本报记者 黄某", "|黄某|||本报记者"),
        ],
    );
    assert!(is_body("民生部保健司") && !is_body("長谷部健司"));
}

#[test]
fn a_romanised_name_ends_before_a_role_that_is_not_listed() {
    check(
        false,
        &[
            ("Zhang Jiebin lei zhu.", "|Zhang Jiebin|lei zhu"),
            ("Kou Zongshi yan yi", "|Kou Zongshi|yan yi"),
            ("Roe, Ann, 1943- editor, translator.", "|Roe, Ann|editor, translator||1943-"),
            ("Kou Zongshi deng zhu", "|Kou Zongshi|zhu"),
            ("[Jin] Huangfu Mi zhuan.", "Jin|Huangfu Mi|zhuan"),
            ("[Ri] Danbo Yuanjian zhu", "|Danbo Yuanjian|zhu||Ri"),
            (
                "Roe, Paul U. (Paul Ulrich), 1943- translator.",
                "|Roe, Paul U.|translator||Paul Ulrich+1943-",
            ),
        ],
    );
    assert!(!read("Jong, G. de", Habits::default()).unwrap()[0].is_doubtful);
    for statement in ["Wang Ang lei zhu", "Yu Chang kao zheng", "Xu Dachun shi"] {
        assert!(read(statement, Habits::default()).unwrap()[0].is_doubtful, "{statement}");
    }
}

#[test]
fn a_phrase_before_a_western_name_and_the_others_after_it_are_no_part_of_it() {
    check(
        false,
        &[
            ("in collaboration with Zheng Mou.", "|Zheng Mou|in collaboration with"),
            ("chief editor, Cheng Mou", "|Cheng Mou|chief editor"),
            ("English translator, Xu Mou", "|Xu Mou|English translator"),
            ("a cura di Anna Rossi e Bo Li", "|Anna Rossi|a cura di; |Bo Li|a cura di"),
            ("Ann Roe [and three others].", "|Ann Roe"),
            ("Ann Roe ... [et al.].", "|Ann Roe"),
            ("Ann Roe and Yue Mou.", "|Ann Roe; |Yue Mou"),
            ("Roe, Ann (ed.)", "|Roe, Ann|ed."),
            ("Some Institute, issuing body.", "|Some Institute|issuing body"),
            ("Roland Carothers", "|Roland Carothers"),
            ("translated from the German", "|translated from the German"),
            ("van der Roe, Ann", "|van der Roe, Ann"),
        ],
    );
    assert!(read("edidit Andreas Roe", Habits::default()).unwrap()[0].is_doubtful);
}

#[test]
fn a_dynasty_with_an_era_or_after_the_name_is_no_agent() {
    check(
        false,
        &[
            ("清·乾隆 吴仪洛", "清·乾隆|吴仪洛"),
            ("明万历 杨继洲", "明万历|杨继洲"),
            ("钱乙，宋代", "宋代|钱乙"),
            ("朱震亨·元", "元|朱震亨"),
            ("金元·李东垣", "金元|李东垣"),
            ("五代·蜀·韩保昇", "五代·蜀|韩保昇"),
        ],
    );
    assert!(read("素問(唐)王冰注", Habits::default()).unwrap()[0].is_doubtful);
}

#[test]
fn the_marks_and_spaces_of_modern_lists_neither_join_names_nor_cut_them() {
    check(
        false,
        &[
            ("主编 高某某 副主编 钟某某 张某某", "|高某某|主编; |钟某某|副主编; |张某某|副主编"),
            ("主编：石某某；副主编：王 华，梁某某", "|石某某|主编; |王 华|副主编; |梁某某|副主编"),
            ("张 文 编", "|张 文|编"),
            ("钱某某·温某某主编", "|钱某某|主编; |温某某|主编"),
            ("朱某某＼朱某编著", "|朱某某|编著; |朱某|编著"),
            ("李時●撰", "|李時●|撰"),
            ("李 等 編", "|李|編"),
            ("監修 大塚 矢数", "|大塚|監修; |矢数|監修"),
            ("(美)史蒂芬·金", "|史蒂芬·金|||美"),
            ("石原某他著", "|石原某|著"),
            ("本間, 棗軒 ホンマ, ソウケン", "|本間, 棗軒||ホンマ, ソウケン"),
            ("대한침구의학회 교재편찬위원회 편", "|대한침구의학회 교재편찬위원회|편"),
            ("허영만 글·그림", "|허영만|글·그림"),
        ],
    );
}

#[test]
fn degrees_are_no_names_and_initials_are_no_degrees() {
    check(
        false,
        &[
            ("John Roe, PhD", "|John Roe"),
            ("John Roe, MD", "|John Roe"),
            ("WU Wei, MA Li, LIU Yang", "|WU Wei; |MA Li; |LIU Yang"),
            ("Roe M., Juan Carlos", "|Roe M., Juan Carlos"),
            ("Ted J. Roe, O.M.D.", "|Ted J. Roe"),
            ("Henry C. Lu, Ph.D. and Ann Lee, M.S., L.Ac.", "|Henry C. Lu; |Ann Lee"),
            ("Dan Roe, DO, Ann Lee PhD, Bo Wu", "|Dan Roe; |Ann Lee; |Bo Wu"),
            ("A. Roe, s.j., B. Lee", "|A. Roe; |B. Lee"),
            ("translated by Ann Lee, M.D.", "|Ann Lee|translated"),
            ("Roe, John, Ph.D.", "|Roe, John"),
            ("Roe, M.D.", "|Roe, M.D."),
            ("Van Roe, M.A.", "|Van Roe, M.A."),
            ("Roe-ter Lee, M.A.", "|Roe-ter Lee, M.A."),
            ("Roe, F.L.S.", "|Roe, F.L.S."),
            ("Xiao Ming MA", "|Xiao Ming MA"),
        ],
    );
}

#[test]
fn another_name_of_a_famous_author_is_no_second_agent() {
    check(
        false,
        &[
            ("王士雄 孟英 撰", "|王士雄|撰||孟英"),
            ("(清)王士雄 孟英撰", "清|王士雄|撰||孟英"),
            ("唐宗海 容川", "|唐宗海|||容川"),
            ("張機，張仲景", "|張機|||張仲景"),
            ("張機 王叔和 撰", "|張機|撰; |王叔和|撰"),
            ("叶天士(叶桂著)", "|叶天士|||叶桂著"),
            ("佐々木正全訳", "|佐々木正全|訳"),
            ("古田某欽全訳注", "|古田某欽|全訳注"),
        ],
    );
}

#[test]
fn a_supplied_surname_a_reading_and_a_slash_leave_names_whole() {
    check(
        false,
        &[
            ("(曲直瀬)道三撰", "|曲直瀬道三|撰"),
            ("(伊勢)橘南谿著", "|橘南谿|著||伊勢"),
            ("(名古屋)山田某郎著", "|山田某郎|著||名古屋"),
            ("黎有卓 • Lê Hữu Trác", "|黎有卓||Lê Hữu Trác"),
            (
                "杉田 玄白, 1733-1817 / 大槻 玄沢, 1757-1827",
                "|杉田 玄白|||1733-1817; |大槻 玄沢|||1757-1827",
            ),
        ],
    );
}

#[test]
fn the_forms_of_modern_japanese_books_leave_no_role_in_a_name() {
    check(
        true,
        &[
            (
                "ディック・ブルーナさく ; いしいももこやく",
                "|ディック・ブルーナ|さく; |いしいももこ|やく",
            ),
            ("ディック・ブルーナえ", "|ディック・ブルーナ|え"),
            ("講師: 佐伯某一, 朗読: 長谷川某彦", "|佐伯某一|講師; |長谷川某彦|朗読"),
            ("某女子大学言語・文学研究センター編", "|某女子大学言語・文学研究センター|編"),
            ("長谷部, 由起子", "|長谷部, 由起子"),
            ("劉某伶, 斎藤修", "|劉某伶; |斎藤修"),
        ],
    );
    check(
        false,
        &[("第二I/O某某社編", "|第二I/O某某社|編"), ("(清)王某撰 某某書局石印本", "清|王某|撰")],
    );
}

#[test]
fn brackets_signs_and_other_languages_show_where_a_name_ends() {
    check(
        false,
        &[
            ("毛沢東[演説]", "|毛沢東|演説"),
            ("中村某栄子=作詩", "|中村某栄子|作詩"),
            ("张仲景(成无己注)", "|张仲景; |成无己|注"),
            ("陈士铎/佚名", "|陈士铎; |佚名"),
            ("日本人、丹波元某", "|丹波元某|||日本人"),
            ("元田某 著", "|元田某|著"),
            ("米山某二著 ; by Ann Roe", "|米山某二|著; |Ann Roe"),
            ("Giles, Herbert (translator)", "|Giles, Herbert|translator"),
        ],
    );
    assert!(
        ["福岡県", "文化庁", "辻某学園", "Arizona. Department of Roads"].into_iter().all(is_body)
    );
    assert!(!is_body("皆川淇園") && is_nobody("亡名氏"));
}

#[test]
fn the_signs_of_bookshops_and_of_korean_lists_part_names() {
    check(
        false,
        &[
            ("编者:梁某荣//王某", "|梁某荣|编者; |王某|编者"),
            ("黄某 著 著", "|黄某|著"),
            ("杨某萍 校 著作", "|杨某萍|校"),
            ("윤호·임원준ㆍ허종", "|윤호; |임원준; |허종"),
            ("佚名，孙星衍辑", "|佚名; |孙星衍|辑"),
            ("마크·트웨인 저", "|마크·트웨인|저"),
            ("朗読: 長谷川某彦, 平曲: 橋本某江", "whole"),
        ],
    );
    assert!(
        ["多人", "本社编"].iter().all(|text| read(text, Habits::default()).unwrap()[0].is_doubtful)
    );
}

#[test]
fn what_only_looks_like_a_role_stays_in_the_name() {
    check(
        false,
        &[
            ("（清）楊廷撰纂修", "清|楊廷撰|纂修"),
            ("（清）孫兆熙　孫兆勳等纂修", "清|孫兆熙|纂修; 清|孫兆勳|纂修"),
            ("教育部中等教育司编", "|教育部中等教育司|编"),
            ("蜀 諸葛亮 撰", "蜀|諸葛亮|撰"),
            (
                "Sun Xingyan, Hong Yixuan tong zhuan.",
                "|Sun Xingyan|tong zhuan; |Hong Yixuan|tong zhuan",
            ),
            ("Dong Gao [and others] bian.", "|Dong Gao|bian"),
        ],
    );
}

#[test]
fn a_role_of_any_library_leaves_the_name() {
    check(
        false,
        &[
            ("Carr, Thomas (Editor)", "|Carr, Thomas|Editor"),
            ("Van Roe, Egbert (Composer)", "|Van Roe, Egbert|Composer"),
            ("Li, Shizhen [Verfasser/in]", "|Li, Shizhen|Verfasser/in"),
            ("Roe, Ann (ÜbersetzerIn)", "|Roe, Ann|ÜbersetzerIn"),
            ("Some Library (U.S.), former owner", "|Some Library (U.S.)|former owner"),
            ("Chen, Shi duo. Auteur du texte", "|Chen, Shi duo|Auteur du texte"),
            (
                "李中梓 (1588-1655). Auteur du texte ; Roe, Anne. Traducteur. Préfacier",
                "|李中梓|Auteur du texte||1588-1655; |Roe, Anne|Traducteur. Préfacier",
            ),
            ("Lê Đức Toàn sao lục", "|Lê Đức Toàn|sao lục"),
            ("Bùi Thúc Trinh, hiệu Anh Xuyên soạn", "|Bùi Thúc Trinh|soạn||hiệu Anh Xuyên"),
            ("淸 宋翔鳳 撰 淸 張文虎 撰札記", "淸|宋翔鳳|撰; 淸|張文虎|撰札記"),
            ("民國 王古魯 蒐錄編註", "民國|王古魯|蒐錄編註"),
            ("(宋)樓鑰(撰);(清)盧文弨(朱校)", "宋|樓鑰|撰; 清|盧文弨|朱校"),
            ("(清)陳鱣(以宋本校)", "清|陳鱣|以宋本校"),
            ("(清)王某(字子刊)撰", "清|王某|撰||字子刊"),
            ("王氏合族公修", "|王氏|合族公修"),
            ("（清）阿思哈修 （清）汪沆分纂", "清|阿思哈|修; 清|汪沆|分纂"),
            ("莫棠朱笔批校", "|莫棠|朱笔批校"),
            ("曾懿女士著", "|曾懿|著||女士"),
            ("程敏政(明) 附註", "明|程敏政|附註"),
            ("賀川玄迪(子啓)著・佐藤冲校", "|賀川玄迪|著||子啓; |佐藤冲|校"),
            ("津田宏果 [ほか著] = Hiroka Tsuda ... [et al.]", "|津田宏果|著"),
        ],
    );
    assert!(read("喜多村直寛学", Habits::default()).unwrap()[0].is_doubtful);
}

#[test]
fn a_body_is_told_from_a_person_in_any_script() {
    for body in [
        "Shanghai Zhong yi xue yuan",
        "Arizona Geological Survey",
        "小田原市",
        "中央組織部",
        "東大和市",
    ] {
        assert!(is_body(body), "{body}");
    }
    for person in ["岩田和市", "堀江織部", "Zhang xue yuan", "Service, Robert"] {
        assert!(!is_body(person), "{person}");
    }
}

#[test]
fn what_only_looks_like_a_role_or_a_parallel_statement_stays() {
    check(
        false,
        &[
            ("小山作之助編", "|小山作之助|編"),
            ("(明)李中梓(士著)撰", "明|李中梓|撰||士著"),
            ("Roe, John (Edin.)", "|Roe, John (Edin.)"),
            ("東華醫院 (Hong Kong, China)", "|東華醫院|||Hong Kong, China"),
            ("（元）危亦林撰 某某養生書一卷 題（唐）孫思邈撰", "元|危亦林|撰; 唐|孫思邈|撰||題"),
        ],
    );
    check(true, &[("林／良適 丹羽／正伯", "|林良適; |丹羽正伯")]);
    assert_eq!(read("张仲景 = Zhang Zhongjing; Roe, Ann", Habits::default()).unwrap().len(), 2);
}

#[test]
fn a_closing_full_stop_and_a_role_after_it_are_no_part_of_a_name() {
    check(
        false,
        &[
            ("Charlotte Furth.", "|Charlotte Furth"),
            ("Harvard Univ. Libr.", "|Harvard Univ. Libr."),
            ("Zhu, Xi, 1130-1200. Commentator", "|Zhu, Xi|Commentator||1130-1200"),
            ("Wellcome Inst.", "|Wellcome Inst."),
            ("Garcia Lopez, M.D.", "|Garcia Lopez, M.D."),
        ],
    );
}

#[test]
fn the_title_of_a_lady_is_not_silently_a_second_author() {
    let is_doubtful = |text| read(text, Habits::default()).unwrap().iter().any(|it| it.is_doubtful);
    assert!(is_doubtful("惠慶宮 洪氏 著"));
    assert!(!is_doubtful("王某某 撰 洪氏 校"));
}

#[test]
fn a_japanese_name_keeps_its_last_character() {
    check(
        true,
        &[
            ("近藤等著", "|近藤等|著"),
            ("小室等作曲", "|小室等|作曲"),
            ("竹田等 輯", "|竹田等|輯"),
            ("近藤太郎等著", "|近藤太郎|著"),
            ("王冰等注", "|王冰|注"),
            ("全国某某婦人会連合編", "|全国某某婦人会連合|編"),
            ("von S. Hashimoto und W. Hirose", "|S. Hashimoto; |W. Hirose"),
        ],
    );
}

#[test]
fn the_place_and_the_courtesy_name_of_a_spaced_byline_are_no_agents() {
    check(
        false,
        &[
            ("餘杭 陶某 節菴 述", "|陶某|述||餘杭+節菴"),
            ("武林 陳某暹 校梓", "|陳某暹|校梓||武林"),
            ("新安 程某旄 郊倩 甫 條註", "|程某旄|條註||新安+郊倩甫"),
            ("王某謨 毓仁甫 彙選", "|王某謨|彙選||毓仁甫"),
            ("門人 丹波 元某 校", "|丹波 元某|校||門人"),
            ("金华 李某 主编", "|金华|主编; |李某|主编"),
            ("李某 裘吉甫 著", "|李某|著; |裘吉甫|著"),
            ("(清)王士謹校", "清|王士謹|校"),
            (
                "清 錢塘 潘某 碩甫 註 門人 王某賢 聖翼 評",
                "清|潘某|註||錢塘+碩甫; |王某賢|評||門人+聖翼",
            ),
            ("謝某煥 著 男 謝某澍 杏園 纂輯", "|謝某煥|著; |謝某澍|纂輯||男+杏園"),
            ("嘉善 俞某 東扶 纂輯 同學 錢某 參校", "|俞某|纂輯||嘉善+東扶; |錢某|參校||同學"),
            ("門人 王某 李某 校", "|王某|校||門人; |李某|校"),
            ("張某 王某某 李某 著", "|張某|著; |王某某|著; |李某|著"),
        ],
    );
    let is_doubtful = |text| read(text, Habits::default()).unwrap().iter().any(|it| it.is_doubtful);
    assert_eq!(
        ["某溪 王某謨 仲綸 著", "江寧 王某 著", "江寧 王某 毓仁 著"].map(is_doubtful),
        [true, true, false]
    );
}

#[test]
fn a_degree_a_dot_or_a_japanese_form_leaves_the_names_whole() {
    check(
        false,
        &[
            ("吳某濬, 進士 1817.", "|吳某濬|||進士+1817"),
            ("(明)薛己著・(日本)三宅道乙点", "明|薛己|著; |三宅道乙|点||日本"),
            ("旧題宋竇漢卿撰 明竇夢麟続増", "宋|竇漢卿|撰||旧題; 明|竇夢麟|続増"),
        ],
    );
}

#[test]
fn and_parts_headings_in_ideographs_and_the_number_of_an_item_is_no_sure_name() {
    check(true, &[("小野, 蘭山 and 小野, 職孝", "|小野, 蘭山; |小野, 職孝")]);
    for text in ["Q15900123", "http://example.org/genid/1a"] {
        assert!(read(text, Habits::default()).is_none_or(|it| it[0].is_doubtful), "{text}");
    }
}

#[test]
fn a_japanese_name_is_whole_beside_a_slash_a_poets_role_and_a_bracketed_others() {
    check(
        false,
        &[
            ("高井／蘭山 校", "|高井蘭山|校"),
            ("高山／李某 校", "|高山|校; |李某|校"),
            ("香川／景某 詠", "|香川景某|詠"),
            ("柳亭某彦 作[他]", "|柳亭某彦|作"),
            ("屋代某賢//〔ほか〕編", "|屋代某賢|編"),
        ],
    );
}

#[test]
fn the_initials_of_a_body_are_no_reading() {
    check(true, &[("世界某某協議会(WBCSD)著", "|世界某某協議会|著||WBCSD")]);
}

#[test]
fn a_role_or_a_dynasty_is_no_part_of_the_name_beside_it() {
    check(
        false,
        &[
            ("(清)何某手批", "清|何某|手批"),
            ("編輯者某某印書館編譯所", "|某某印書館編譯所|編輯者"),
            ("周墨翟撰", "周|墨翟|撰"),
            ("艾儒略述", "|艾儒略|述"),
        ],
    );
    check(true, &[("原南陽口授・大河内政存筆記", "|原南陽|口授; |大河内政存|筆記")]);
    check(false, &[("和田東郭口授・門人筆記", "|和田東郭|口授")]);
}

#[test]
fn the_roles_of_rubbings_and_an_office_that_ends_like_a_role() {
    check(
        false,
        &[
            ("(宋)米芾行書", "宋|米芾|行書"),
            ("(唐)李邕撰並行書", "唐|李邕|撰並行書"),
            ("(清)國子監編", "清|國子監|編"),
            ("(清)王正書撰", "清|王正書|撰"),
        ],
    );
}

#[test]
fn a_space_parts_two_whole_japanese_names() {
    for is_japanese in [false, true] {
        check(
            is_japanese,
            &[
                ("杉田玄白 前野良沢", "|杉田玄白; |前野良沢"),
                ("多紀元簡 森立之 校", "|多紀元簡|校; |森立之|校"),
                ("武者小路 実篤", "|武者小路 実篤"),
            ],
        );
    }
    check(false, &[("이황 필사", "|이황|필사")]);
}

#[test]
fn a_japanese_rank_and_a_role_after_two_slashes_are_no_part_of_a_name() {
    for is_japanese in [false, true] {
        check(
            is_japanese,
            &[
                ("法眼 野間玄琢 著", "|野間玄琢|著||法眼"),
                ("李建中//図", "|李建中|図"),
                ("山田太郎//著 鈴木花子//絵", "|山田太郎|著; |鈴木花子|絵"),
            ],
        );
    }
    check(false, &[("(宋)法印撰", "宋|法印|撰"), ("宋 法印 述", "宋|法印|述")]);
}

#[test]
fn the_mark_of_a_monk_that_stands_apart_is_no_role() {
    check(
        false,
        &[
            ("梁 釋 慧皎 撰", "梁|釋 慧皎|撰"),
            ("唐 僧 一行 撰", "唐|僧 一行|撰"),
            ("明 釋 德清 撰", "明|釋 德清|撰"),
            ("後秦 釋 鳩摩羅什 譯", "後秦|釋 鳩摩羅什|譯"),
            ("日本 釋 空海 撰", "|釋 空海|撰||日本"),
            ("唐 王維 撰 宋 釋 贊寧 注", "唐|王維|撰; 宋|釋 贊寧|注"),
            ("唐 王維 撰 釋 贊寧 注", "唐|王維|撰; |釋 贊寧|注"),
            ("明 李中梓 釋 王肯堂 校", "明|李中梓|釋; |王肯堂|校"),
        ],
    );
}

#[test]
fn the_punctuation_of_headings_neither_parts_one_name_nor_joins_two() {
    check(
        false,
        &[
            ("關培生.; 謝永光.", "|關培生; |謝永光"),
            ("香港浸會大學. 中醫藥學院.", "|香港浸會大學. 中醫藥學院"),
            ("中國. 衛生部.; 謝永光.", "|中國. 衛生部; |謝永光"),
            ("北京中医学院. 上海中医学院.", "|北京中医学院; |上海中医学院"),
            ("Lu, Gwei-djen,Needham, Joseph", "|Lu, Gwei-djen; |Needham, Joseph"),
            ("Roe, James,Royal College of Surgeons", "|Roe, James; |Royal College of Surgeons"),
            ("Roe,John, 1900-1980", "|Roe,John|||1900-1980"),
            ("Veith, Ilza, ed. and tr.", "|Veith, Ilza|ed. and tr."),
            ("宇田川玄真訳述・諏訪俊筆記", "|宇田川玄真|訳述; |諏訪俊|筆記"),
        ],
    );
}

#[test]
fn a_statement_gives_the_same_agents_however_it_is_punctuated() {
    let both = "宋|正覺|拈古; 元|行秀|評唱";
    check(
        false,
        &[
            ("(宋)正覺拈古/(元)行秀評唱", both),
            ("(宋)正覺拈古。(元)行秀評唱", both),
            ("宋-陳某-撰;明-王某-輯", "宋|陳某|撰; 明|王某|輯"),
            ("唐-智周-述", "唐|智周|述"),
            ("ボレスラフスキ-監督", "|ボレスラフスキ-|監督"),
            ("嚴某 (清) (編)", "清|嚴某|編"),
            ("(明) 如馨 纂要", "明|如馨|纂要"),
            ("隋 樹森 著", "|隋 樹森|著"),
        ],
    );
    let is_doubtful = |text| read(text, Habits::default()).unwrap()[0].is_doubtful;
    assert!(is_doubtful("梁 寶唱 撰") && !is_doubtful("梁 漱溟 著"));
}

#[test]
fn a_list_is_parted_where_each_of_its_names_is_seen_to_end() {
    check(
        false,
        &[
            ("Roe, Ann, 1901-1980, Lee, Bo, 1950-", "|Roe, Ann|||1901-1980; |Lee, Bo|||1950-"),
            ("Roe, Ann, author., Lee, Bo, editor.", "|Roe, Ann|author; |Lee, Bo|editor"),
            ("Roe, Ann (1901-1980), Lee, Bo", "|Roe, Ann|||1901-1980; |Lee, Bo"),
            ("Ann Roe (Author), Bo Lee (Editor)", "|Ann Roe|Author; |Bo Lee|Editor"),
            ("Ann Roe、Bo Lee", "|Ann Roe; |Bo Lee"),
            ("(美)Ann Roe、Bo Lee著", "|Ann Roe|著||美; |Bo Lee|著"),
            ("Roe，Ann", "|Roe, Ann"),
            ("edited by Ann Roe, Bo Lee", "|Ann Roe|edited; |Bo Lee|edited"),
            (
                "多紀, 元簡, 1755-1810、矢数, 道明, 1905-2002",
                "|多紀, 元簡|||1755-1810; |矢数, 道明|||1905-2002",
            ),
            ("木村 康一・大塚 敬節", "|木村 康一; |大塚 敬節"),
            ("稲葉克 編・香月牛山 校", "|稲葉克|編; |香月牛山|校"),
            ("浅田 宗伯・原 南陽", "|浅田 宗伯; |原 南陽"),
            ("木村/康一・原/南陽", "|木村康一; |原南陽"),
            ("原南陽 湯本求真", "|原南陽; |湯本求真"),
            ("黄煌&何任主编", "|黄煌|主编; |何任|主编"),
        ],
    );
}

#[test]
fn a_list_that_may_be_parted_elsewhere_is_in_doubt() {
    let is_doubtful =
        |text| read(text, Habits::default()).unwrap().iter().any(|agent| agent.is_doubtful);
    for text in [
        "Roe, Ann, Lee, Bo",
        "Ann Roe，Bo Lee",
        "香月, 牛山, 矢数, 道明",
        "焦树德·王琦",
        "代田, 文誌",
        "岡本為竹 一抱子 撰",
        "by Ann Roe, Medical Missionary",
        "威廉. 哈維著",
    ] {
        assert!(is_doubtful(text), "{text}");
    }
    for text in ["Roe, John, Sir, 1800-1870", "(美)马克·吐温著", "香月牛山, 矢数道明"]
    {
        assert!(!is_doubtful(text), "{text}");
    }
}

#[test]
fn what_only_looks_like_a_second_heading_is_none() {
    let count = |text| read(text, Habits::default()).unwrap().len();
    for text in [
        "Roe, Ann, 1816-1873, M.B., M.R.C.S.",
        "Roe, Ann, 1612-1659, Verfasser, Übersetzer",
        "Roe Institute,London, England",
        "李时珍. (明)",
    ] {
        assert_eq!(count(text), 1, "{text}");
    }
    for text in ["北京中医药大学. 中国中医科学院", "中国中医研究院. 李文科"]
    {
        assert_eq!(count(text), 2, "{text}");
    }
}
