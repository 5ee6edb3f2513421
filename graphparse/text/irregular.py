"""English words whose lemmas no rule gives."""

from graphparse.text.lists import word_set, word_table

VERBS = word_table("""
    am,are,is,was,were,been,being,'m,'re,'s,ai:be has,had,having,'ve,'d:have does,did,done:do
    goes,went,gone,gon:go ca:can wo,'ll:will sha:shall wan:want haf:have lem:let gim:give
    arose,arisen:arise ate,eaten:eat awoke,awoken:awake bade:bid beaten:beat became:become began,begun:begin
    bent:bend bit,bitten:bite bled:bleed blew,blown:blow bore,born,borne:bear bought:buy bound:bind
    bred:breed broke,broken:break brought:bring built:build burnt:burn came:come caught:catch
    chose,chosen:choose clung:cling crept:creep dealt:deal died,dies,dying:die drank,drunk:drink
    dreamt:dream drew,drawn:draw drove,driven:drive dug:dig dwelt:dwell dyed,dyeing:dye eyed,eying:eye
    fed:feed fell,fallen:fall felt:feel fled:flee flew,flown:fly flung:fling forbade,forbidden:forbid
    forsook,forsaken:forsake fought:fight found:find froze,frozen:freeze gave,given:give got,gotten:get
    grew,grown:grow ground:grind heard:hear held:hold hid,hidden:hide hung:hang kept:keep knelt:kneel
    knew,known:know laid:lay lay,lain,lied,lies,lying:lie leant:lean leapt:leap learnt:learn led:lead
    left:leave lent:lend lit:light lost:lose made:make meant:mean met:meet mown:mow paid:pay pled:plead
    proven:prove relied,relies,relying:rely
    ran:run rang,rung:ring rode,ridden:ride rose,risen:rise said:say sang,sung:sing
    sank,sunk:sink sat:sit saw,seen:see sent:send sewn:sew shone:shine shook,shaken:shake shot:shoot
    shown:show shrank,shrunk:shrink skied:ski slept:sleep slew,slain:slay slid:slide slung:sling smelt:smell
    snuck:sneak sold:sell sought:seek sown:sow spat:spit sped:speed spelt:spell spent:spend spilt:spill
    spoilt:spoil spoke,spoken:speak sprang,sprung:spring spun:spin stank,stunk:stink stole,stolen:steal
    stood:stand strewn:strew strode:stride strove,striven:strive struck,stricken:strike strung:string
    stuck:stick stung:sting swam,swum:swim swept:sweep swollen:swell swore,sworn:swear swung:swing
    taught:teach thought:think threw,thrown:throw tied,ties,tying:tie told:tell took,taken:take
    tore,torn:tear trod,trodden:tread vied,vies,vying:vie wept:weep woke,woken:wake won:win wore,worn:wear
    wound:wind wove,woven:weave wrote,written:write wrung:wring
""")
# A verb with one of these before it inflects as it does without.
PREFIXES = sorted(word_set("be for fore mis misunder off out over pre re un under up with"))
# Past forms that are verbs in their own right.
ALSO_BARE = word_set("bore bound fell found ground lay relay overlay rebound resent saw slew smelt wound")
# Bare forms that look inflected.
UNINFLECTED = word_set("""
    alias bias bleed breed bus canvas embed exceed feed focus gas heed need overfeed present proceed seed
    shred speed succeed weed
""")
# Stems that the rules for "-ed" and "-ing" would get wrong.
STEMS = {
    stem.removesuffix("e"): stem
    for stem in word_set("""
        ache add adhere adore arrange atone baste bias boycott breathe butt cache canoe chaperone cite clone
        cohere compete complete condone contravene convene create delete deplete ebb elope err excite excrete
        expedite explore deplore focus ignite ignore implore incite interfere intervene invite install
        loathe bathe soothe seethe clothe nauseate obsolete paste permeate persevere phone telephone pilot
        pivot postpone procreate purr recite recreate restore reunite revere rewrite secrete taste unite
        waste overwrite underwrite bang belong bring cling fling gang hang long prolong ping ring sing sling
        spring sting string swing wing wring wrong route reroute combat debut chorus parallel delineate
        murmur augur pencil stencil imperil eclipse gossip toe hoe shoe tiptoe
        awe axe clang extradite massacre owe refocus teethe wreathe writhe
    """)
} | word_table("""
    controll:control diall:dial dispell:dispel equall:equal extoll:extol focuss:focus gass:gas
    marshall:marshal patroll:patrol quizz:quiz rivall:rival signall:signal spirall:spiral totall:total
    mimick:mimic panick:panic picnick:picnic traffick:traffic
""")

NOUNS = word_table("""
    alumni:alumnus analyses:analysis appendices:appendix axes:axis bacteria:bacterium calves:calf
    children:child grandchildren:grandchild
    crises:crisis criteria:criterion diagnoses:diagnosis echoes:echo elves:elf feet:foot
    fungi:fungus geese:goose halves:half heroes:hero hypotheses:hypothesis indices:index knives:knife
    larvae:larva leaves:leaf lice:louse lives:life loaves:loaf loci:locus matrices:matrix mice:mouse
    mosquitoes:mosquito nuclei:nucleus oxen:ox parentheses:parenthesis phenomena:phenomenon potatoes:potato
    quizzes:quiz scarves:scarf selves:self shelves:shelf stimuli:stimulus teeth:tooth theses:thesis
    thieves:thief tomatoes:tomato tornadoes:tornado vertices:vertex volcanoes:volcano wives:wife wolves:wolf
    aches:ache caches:cache headaches:headache niches:niche brownies:brownie calories:calorie cookies:cookie
    lies:lie movies:movie pies:pie rookies:rookie ties:tie zombies:zombie
    biases:bias bonuses:bonus buses:bus campuses:campus gases:gas lenses:lens statuses:status viruses:virus
    clothes:clothes economics:economics headquarters:headquarters news:news physics:physics
    politics:politics series:series species:species
""")
