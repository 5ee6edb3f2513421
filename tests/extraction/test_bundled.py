"""Facts from raw text, through the default model. The sentences and their facts are model-written."""

import pytest

import graphparse

FACTS = {
    '"We will win," said Smith.': {"lemma": "say", "subject": "Smith"},
    "“No,” said Bob.": {"subject": "Bob", "complement": "No"},
    "“Never,” Bob replied.": {"lemma": "reply", "negated": False, "complement": "Never"},
    '"Not today!" said the baker.': {"subject": "the baker", "stance": "asserted", "complement": "Not today"},
    '"No comment," the clerk said.': {
        "subject": "the clerk",
        "stance": "asserted",
        "complement": "No comment",
    },
    '"Not yet," she said.': {"subject": "she", "stance": "asserted"},
    'The minister said "no deal".': {"lemma": "say", "stance": "asserted"},
    'The inquiry found "no evidence" of fraud.': {"lemma": "find", "stance": "denied"},
    '"Yes," said the baker.': {"subject": "the baker", "complement": "Yes"},
    "We stayed ten years, and the first year or so was hard.": {"lemma": "stay", "stance": "asserted"},
    "Acme bought Bolt, or so the broker said.": {
        "lemma": "buy",
        "stance": "reported",
        "speaker": "the broker",
    },
    "The hall was empty -- or so I thought.": {"lemma": "be", "stance": "reported", "speaker": "I"},
    "We waited an hour or so and the train came.": {"lemma": "wait", "stance": "asserted"},
    "Fifty people or so attended.": {"lemma": "attend", "stance": "asserted"},
    "Thanks for sending the report.": {"lemma": "send", "stance": "asserted"},
    "Thanks in advance for sending the report.": {"lemma": "send", "stance": "open"},
    "We thank you in advance for replying.": {"lemma": "reply", "stance": "open"},
    "In neither case did we find the gene.": {"lemma": "find", "stance": "denied"},
    "The gene was expressed in none of the mice.": {"lemma": "express", "stance": "denied"},
    "She left with none of the money.": {"lemma": "leave", "stance": "asserted"},
    "The mice died, suggesting that the dose is toxic.": {"lemma": "suggest", "subject": None},
    "She shrugged, suggesting that we wait.": {"lemma": "suggest", "subject": "She"},
    "The drawback is that the motor overheats.": {"lemma": "overheat", "stance": "asserted"},
    "The upshot is that the motor overheats.": {"lemma": "overheat", "stance": "asserted"},
    "Skip this step, as the file has a header.": {"lemma": "have", "stance": "asserted"},
    "Lock the door as you leave.": {"lemma": "leave", "stance": "open"},
    "Please stop feeding the gulls.": {"lemma": "feed", "stance": "asserted"},
    "Police stopped him entering the hall.": {"lemma": "enter", "subject": "him", "stance": "denied"},
    "Police stopped him, fearing a riot.": {"lemma": "fear", "subject": "Police", "stance": "asserted"},
    "We must stop them felling the oaks.": {"lemma": "fell", "stance": "open"},
    "The firm promised to continue paying rent.": {"lemma": "pay", "stance": "asserted"},
    "Any copy or extract is forbidden.": {"object_head": "extract", "stance": "asserted"},
    "A copy or an extract was stolen.": {"object_head": "extract", "stance": "open"},
    "The storm killed at least 30 people.": {"object": "at least 30 people", "prepositions": None},
    "Floods hit the town, killing at least six people.": {"lemma": "kill", "object": "at least six people"},
    "At least 12 people were killed on Monday.": {
        "object": "At least 12 people",
        "prepositions": "on Monday",
    },
    "The samples were weighed using a microbalance.": {"lemma": "use", "subject": None},
    "She opened the door using a key.": {"lemma": "use", "subject": "She"},
    '"Mamma Mia!" tells the story of a bride.': {"lemma": "tell", "object_head": "story"},
    '"Hamlet," which Ann likes, tells a story.': {"lemma": "tell", "object": "a story"},
    'The company reported "no injuries".': {"lemma": "report", "stance": "denied"},
    "The supposed benefit is that the drug cures cancer.": {"lemma": "cure", "stance": "open"},
    "The dolphins were transported by plane.": {"subject": None, "prepositions": "by plane"},
    "The test was run by Acme using a robot.": {"lemma": "run", "modifiers": "using a robot"},
    "Then the commercial ends.": {"lemma": "end", "subject_head": "commercial"},
    "The so-called 'expert' left.": {"lemma": "leave", "subject_head": "expert"},
    '"Licensor" shall mean the owner.': {"subject_head": "Licensor", "object_head": "owner"},
    "The *type* is fixed.": {"lemma": "fix", "object_head": "type"},
    "Moreno et al. [2011] measured the tides in two bays.": {
        "lemma": "measure",
        "subject": "Moreno et al.",
        "object_head": "tides",
    },
    "Unlike earlier attempts at reducing waste, the switch to glass does not require a new tax.": {
        "subject_head": "switch",
        "object_head": "tax",
        "negated": True,
    },
    "She didnt leave.": {"lemma": "leave", "negated": True},
    "Acme not only bought the firm but also sold it.": {"lemma": "buy", "negated": False},
    "Acme no longer sells cars.": {"lemma": "sell", "negated": True},
    "Acme bought Bolt but not Crane.": {"object": "Crane", "negated": True},
    "Acme refused to buy the firm.": {"lemma": "buy", "subject": "Acme", "under": "refuse"},
    "The board called the merger off.": {"lemma": "call off", "object": "the merger"},
    "Ann Lee, the head of Acme, visited Paris yesterday.": {"subject_head": "Lee", "object": "Paris"},
    "The report was finished by Friday.": {"lemma": "finish", "subject": None},
    "The court erred in its judgment.": {"stance": "asserted", "speaker": None},
    "He killed two men before he fled.": {"lemma": "flee", "stance": "asserted"},
    "They cleared the land for building houses.": {"lemma": "build", "subject": "They"},
    "The jury cleared him of stealing the car.": {"lemma": "steal", "subject": "him", "stance": "open"},
    "Only one thing, did Acme pay the fine": {"lemma": "pay", "stance": "open"},
    "Time permitting, we visit the museum.": {"lemma": "visit", "stance": "open"},
    "Funds permitting, the club hires a coach.": {"lemma": "hire", "stance": "open"},
    "The city began permitting.": {"lemma": "permit", "condition": False},
    "There is no evidence the drug works.": {"lemma": "work", "stance": "open"},
    "He offered no proof the vote was rigged.": {"lemma": "rig", "stance": "open"},
    "After hearing the evidence the jury convicted him.": {"lemma": "convict", "stance": "asserted"},
    "The deal was signed by Theresa May.": {"lemma": "sign", "subject": "Theresa May"},
    "It is a lie that I took the money.": {"lemma": "take", "stance": "denied"},
    "It is a rumour that Acme bought Borden.": {"lemma": "buy", "stance": "open"},
    "It is a shame that the shop closed.": {"lemma": "close", "stance": "asserted"},
    "Not once did the driver brake.": {"lemma": "brake", "stance": "denied"},
    "Not for a moment did she believe him.": {"lemma": "believe", "stance": "denied", "question": False},
    "Not only did she win, she broke the record.": {"lemma": "win", "stance": "asserted"},
    "Not until the next day did we find the leak.": {
        "stance": "asserted",
        "prepositions": "not until the next day",
    },
    "He came close to winning the title.": {"lemma": "win", "stance": "denied"},
    "She talked the client out of signing the deal.": {
        "lemma": "sign",
        "subject": "the client",
        "stance": "denied",
    },
    "The bank fired the trader for leaking the memo.": {"lemma": "leak", "subject": "the trader"},
    "If the tenant stops paying rent, the lease ends.": {"lemma": "pay", "stance": "open"},
    "Contact us if you notice that the seal is broken.": {"lemma": "break", "stance": "open"},
    "If you knew that Bo lied, you should have said so.": {"lemma": "lie", "stance": "asserted"},
    "The firm denied that it continued to dump waste.": {"lemma": "dump", "stance": "open"},
    "Do not drive after taking this medicine.": {"lemma": "take", "stance": "open"},
    "He resigned after losing the vote.": {"lemma": "lose", "stance": "asserted"},
    "Pay the invoices as they are received.": {"lemma": "receive", "stance": "open"},
    "Title passes once the buyer pays the price.": {"lemma": "pay", "stance": "open"},
    "Payment is conditional on the firm passing the audit.": {"lemma": "pass", "stance": "open"},
    "We found no patient who developed a rash.": {"lemma": "develop", "stance": "open"},
    "I have never met anyone who liked this film.": {"lemma": "like", "stance": "open"},
    "Employees who breach this policy will be dismissed.": {"lemma": "breach", "stance": "open"},
    "The employees who breach this policy will be dismissed.": {"lemma": "breach", "stance": "asserted"},
    "We are looking for a developer who knows Rust.": {"lemma": "know", "stance": "open"},
    "We hired a developer who knows Rust.": {"lemma": "know", "stance": "asserted"},
    "He acts like he owns the place.": {"lemma": "own", "stance": "open"},
    "She died before she finished the novel.": {"lemma": "finish", "stance": "open"},
    "We could claim that the drug cures cancer.": {"lemma": "cure", "stance": "open"},
    "Per the complaint, the firm hid the losses.": {"stance": "reported", "speaker": "the complaint"},
    "In Smith's view, the council wasted the money.": {"stance": "reported", "speaker": "Smith"},
    "In my view, the council wasted the money.": {"lemma": "waste", "stance": "asserted"},
    "It is high time the council fixed the road.": {"lemma": "fix", "stance": "open"},
    "Scores rose by 12% (n = 40).": {"lemma": "rise", "modifiers": "(n = 40)"},
    "You agree not to:\n- share your password\n- sell your account": {"lemma": "agree", "stance": "asserted"},
    "The CEO wrote to staff, suggesting that they stay.": {"lemma": "suggest", "subject": "The CEO"},
}
MISREAD = {"Then the commercial ends.": "the model takes it for a noun phrase"}


@pytest.mark.parametrize("text", FACTS)
def test_a_sentence_states_its_fact(text, request):
    if text in MISREAD:
        request.applymarker(pytest.mark.xfail(reason=MISREAD[text], strict=True))
    found = [{key: fact[key] for key in FACTS[text]} for fact in graphparse.extract(text)]
    assert FACTS[text] in found


def test_an_aside_is_no_fact_and_goes_with_each_pair():
    rows = graphparse.extract("Gold and silver gained 2% and 5%, respectively (n = 40).")
    found = [(row["subject"], row["object"], "(n = 40)" in row["modifiers"]) for row in rows]
    assert found == [("Gold", "2%", True), ("silver", "5%", True)]


@pytest.mark.parametrize(
    "text",
    [
        "The drug cut deaths by 60% (95% CI 45-72%).",
        "The vaccine reduced infections by 60% (95% CI 45-72%).",
        "Growth slowed in the treated mice (45-72%).",
        "Sales rose 8% (2019: 45-72%).",
        "1) Scores rose sharply (range = 45-72%).",
        "Scores rose sharply [range = 45-72%].",
    ],
)
def test_a_bracketed_figure_is_in_a_cell_whichever_word_it_hangs_on(text):
    (row,) = graphparse.extract(text)
    assert any("45-72%" in str(cell) for name, cell in row.items() if name != "sentence")
