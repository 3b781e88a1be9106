action-join = join
action-split = keep apart
at-desk-action-join = Join works
at-desk-action-split = Keep apart
work-copies = { $count } { $count ->
        [one] copy
        *[other] copies
        }
works-joined = They are one work, { $work }.
work-split = The record has left its work, and is a copy of { $work }.
works-are-off = records are not grouped into works here, since the settings have works = false
no-such-work = no work has the id "{ $id }"
no-record-or-work = no record and no work has the id "{ $id }"
split-needs-record = no record has the id "{ $id }"; name the record that is to leave its work
record-in-no-work = the record "{ $id }" is hidden or withdrawn, and so belongs to no work
no-such-class = "{ $text }" is not a class; write it as 本草, 本草--综合本草 or 6.2
fault-work = it is not filed under its work as it should be
fault-copies = the counts of the works' copies are wrong
page-works = Works
page-works-lead = The works in this catalogue, in the classes of the 中国中医古籍总目. Each shows its editions, and who holds them.
page-unclassed = Without a class
page-first-works = Only { $number } of these works are listed. Search finds the rest.
page-also-called = Also called
page-undated = Not dated
page-copy-of = A copy of
page-in-collections = In the collections
page-contains = Contains
desk-works-pairs = May be one work
desk-works-pairs-help = These have the same title and other authors, or the same author and nearly the same title. They stay apart until you join them.
desk-works-duplicates = May be one copy
desk-works-duplicates-help = These records have the same work, holder and call number. If they describe one copy, keep the best of them. The others are hidden, not deleted.
desk-works-classes = Suggested classes
desk-works-classes-help = These works are not in the built-in list, so the class is only a guess from the title or from other copies. Nothing is published until you accept it.
desk-works-nothing = There is nothing to settle here.
desk-works-join = Join them
desk-works-keep-apart = Keep them apart
desk-works-keep-this = Keep only this one
desk-works-different-copies = They are different copies
desk-works-accept = Accept
desk-works-accept-all = Accept all, for { $records }
desk-works-classed = Gave a class to { $records }.
desk-works-settled = Your decision is saved. You can undo it under History.
desk-work = Work
desk-works-split = Take this record out of the work
desk-works-join-with = Join with the work of another record. Its id:
