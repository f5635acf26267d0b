namespace Mandarin.Tagging.Learning;

/// <summary>
/// Every feature template. Stored models hold keys made from these numbers, so none may change or be used again.
/// The high half names a family. A gap belongs to the template before it, which is used with an offset.
/// </summary>
internal enum Template
{
    // MaxEnt, Table 1 of the two-stage paper; the last four are its Table 2. Runs count from two words before.
    MaxEntWord = 0x01_0001,
    MaxEntWordPair = 0x01_0006,
    MaxEntNeighbours = 0x01_000A,
    MaxEntWordTriple = 0x01_000B,
    MaxEntFirst = 0x01_000C,
    MaxEntLast = 0x01_000D,
    MaxEntLength = 0x01_000E,
    MaxEntLatin = 0x01_000F,
    MaxEntNextTag = 0x01_0010,
    MaxEntNextTwoTags = 0x01_0011,
    MaxEntWordNextTag = 0x01_0012,
    MaxEntWordTagAfterNext = 0x01_0013,

    // MaxEnt, the tags already chosen.
    MaxEntPreviousTag = 0x02_0001,
    MaxEntPreviousTwoTags = 0x02_0002,
    MaxEntWordPreviousTag = 0x02_0003,
    MaxEntWordTagBeforePrevious = 0x02_0004,
    MaxEntTagsAround = 0x02_0005,

    // CRF tagger, several words. The window is: before, previous, word, next, after.
    Before = 0x0A_0001,
    After = 0x0A_0002,
    BeforeClass = 0x0A_0003,
    AfterClass = 0x0A_0004,
    PreviousAndWord = 0x0A_0005,
    WordAndNext = 0x0A_0006,
    PreviousAndNext = 0x0A_0007,
    BeforeAndPrevious = 0x0A_0008,
    NextAndAfter = 0x0A_0009,
    TripleEnding = 0x0A_000A,
    TripleAround = 0x0A_000B,
    TripleStarting = 0x0A_000C,
    WordPreviousTag = 0x0A_000D,
    WordNextTag = 0x0A_000E,
    WordClauseAhead = 0x0A_000F,
    WordClauseBehind = 0x0A_0010,
    LeftEdges = 0x0A_0011,
    RightEdges = 0x0A_0012,
    LeftCompound = 0x0A_0013,
    RightCompound = 0x0A_0014,
    Compounds = 0x0A_0015,

    // From format 2.
    WordTagsAround = 0x0A_0016,
    ClassTagsAround = 0x0A_0017,
    ClassAfterPrevious = 0x0A_0018,
    ClassBeforeNext = 0x0A_0019,
    WordRunsBehind = 0x0A_001A,
    WordRunsAhead = 0x0A_001B,
    ClassRunsBehind = 0x0A_001C,
    ClassRunsAhead = 0x0A_001D,

    // CRF tagger, a pretrained model's tags.
    GuideTag = 0x0B_0001,
    GuidePreviousTag = 0x0B_0002,
    GuideNextTag = 0x0B_0003,
    GuideTagAndPrevious = 0x0B_0004,
    GuideTagAndNext = 0x0B_0005,
    GuideTagAndWord = 0x0B_0006,
    GuideTagAndLength = 0x0B_0007,
    GuideTagAndKnown = 0x0B_0008,

    // CRF tagger, one word. The first six describe the previous word, and repeat six later for the next.
    NeighbourWord = 0x14_0001,
    NeighbourClass = 0x14_0002,
    NeighbourTags = 0x14_0003,
    NeighbourFirst = 0x14_0004,
    NeighbourLast = 0x14_0005,
    NeighbourShape = 0x14_0006,
    Word = 0x14_000D,
    Bias = 0x14_000E,
    Shape = 0x14_000F,
    ShapeAndLength = 0x14_0010,
    First = 0x14_0011,
    Last = 0x14_0012,
    FirstAndLength = 0x14_0013,
    LastAndLength = 0x14_0014,
    FirstRadical = 0x14_0015,
    LastRadical = 0x14_0016,
    KnownTags = 0x14_0017,
    KnownAndListedTag = 0x14_0018,
    ListedTagAndLength = 0x14_0019,
    ListedTagAndFrequency = 0x14_001A,
    StartLeader = 0x14_001B,
    EndLeader = 0x14_001C,
    StartTags = 0x14_001D,
    EndTags = 0x14_001E,
    StartAndEndTags = 0x14_001F,
    EdgeCharacterTags = 0x14_0020,
    HeadTag = 0x14_0021,
    TailTag = 0x14_0022,
    HeadTagAndLast = 0x14_0023,
    Character = 0x14_0024,
    Prefix = 0x14_0025,
    Suffix = 0x14_0026,

    // From format 2.
    GuideKnownTags = 0x14_0029,

    // CRF tagger, in place of a neighbour's twelve beyond a sentence's end.
    Boundary = 0x15_0001,

    // Segmenter, every character. A role is its place in the likeliest path through a lexicon.
    CharacterListedRole = 0x1E_0001,
    PreviousAndCharacter = 0x1E_0002,
    CharacterAndNext = 0x1E_0003,
    Classes = 0x1E_0004,
    SeenSpans = 0x1E_0005,
    Roles = 0x1E_0006,
    CharacterSeenRole = 0x1E_0007,
    ListedRoleAndFrequency = 0x1E_0008,

    // Segmenter, characters in doubt. The first ten follow Wang and Shi (2006).
    CharacterBefore = 0x1F_0001,
    PreviousCharacter = 0x1F_0002,
    OwnCharacter = 0x1F_0003,
    NextCharacter = 0x1F_0004,
    CharacterAfter = 0x1F_0005,
    CharactersBehind = 0x1F_0006,
    CharactersAhead = 0x1F_0007,
    CharactersAround = 0x1F_0008,
    WideClasses = 0x1F_0009,
    Repeats = 0x1F_000A,
    RoleAndTagsAround = 0x1F_000B,
    RoleAndPrevious = 0x1F_000C,
    RoleAndNext = 0x1F_000D,
    SeenPathWord = 0x1F_000E,
    SeenFrequencies = 0x1F_000F,
    ListedPathWord = 0x1F_0010,
    ListedFrequencies = 0x1F_0011,
    ListedSpans = 0x1F_0012,

    // From format 2.
    CharacterTripleEnding = 0x1F_0013,
    CharacterTripleAround = 0x1F_0014,
    CharacterTripleStarting = 0x1F_0015,
    SeenTagsAround = 0x1F_0016,
    SeenRolesAfterPrevious = 0x1F_0017,
    SeenRolesAfterBefore = 0x1F_0018,
    SeenRolesBeforeNext = 0x1F_0019,

    // Segmenter, HowNet's classes: Wang and Shi's template 1.8.
    SensesBehind = 0x20_0001,
    SensesAhead = 0x20_0002,
    Sense = 0x20_0003,

    // Segmenter, a pretrained model's words.
    GuidePlace = 0x21_0001,
    GuidePlacesAround = 0x21_0002,
    GuidePlaceAndCharacter = 0x21_0003,
    GuidePlaceAndSeen = 0x21_0004,
    GuidePlaceAndListed = 0x21_0005,
    GuidePlaceAndPrevious = 0x21_0006,
    GuidePlaceAndNext = 0x21_0007,
    GuidePlaceAndRole = 0x21_0008,

    // Parser moves. The first three repeat for four nodes, and the next twelve for two pairs.
    NodeWord = 0x28_0001,
    NodeLast = 0x28_0002,
    NodeValency = 0x28_0003,
    PairTags = 0x28_000D,
    PairWords = 0x28_000E,
    PairLeftWord = 0x28_000F,
    PairRightWord = 0x28_0010,
    PairDistance = 0x28_0011,
    PairLeftChildren = 0x28_0012,
    PairRightChildren = 0x28_0013,
    PairInnerChildren = 0x28_0014,
    PairLeftLastChild = 0x28_0015,
    PairLeftFirstChild = 0x28_0016,
    PairRightFirstChild = 0x28_0017,
    PairRightLastChild = 0x28_0018,
    StackTags = 0x28_0025,
    StackAndNextTags = 0x28_0026,
    TopAndNextTwoTags = 0x28_0027,
    BufferTags = 0x28_0028,
    NextWordStackTags = 0x28_0029,
    SecondWordTags = 0x28_002A,
    FourTagsFromStack = 0x28_002B,
    FourTagsFromTop = 0x28_002C,

    // Parser relations.
    ArcTag = 0x29_0001,
    ArcTags = 0x29_0002,
    ArcWord = 0x29_0003,
    ArcWordAndTags = 0x29_0004,
    ArcHeadWord = 0x29_0005,
    ArcLast = 0x29_0006,
    ArcDistance = 0x29_0007,
    ArcNeighbours = 0x29_0008,
    ArcNextWord = 0x29_0009,
    ArcFirstChild = 0x29_000A,
    ArcLastChild = 0x29_000B,
    ArcChildTags = 0x29_000C,

    // Reranker, n-grams: mixed with which places show a word and which a tag.
    NGram = 50,

    // Reranker, morphology. The last two repeat for affixes of one to four characters.
    RareWord = 0x33_0001,
    FirstCharacterTag = 0x33_0002,
    LastCharacterTag = 0x33_0003,
    RarePrefix = 0x33_0004,
    RareSuffix = 0x33_0005,

    // Reranker, dependencies. They repeat for each choice of words, and in the next two families for each choice of tags.
    DependencyRelation = 0x34_0001,
    DependencyDirection = 0x34_0002,
    DependencyRelationAndDirection = 0x34_0003,
}
