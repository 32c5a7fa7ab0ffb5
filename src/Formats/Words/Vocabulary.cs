namespace Acuity.Formats;

/// <summary>The parts of a date and time, in the order in which they are usually written.</summary>
internal enum TimePart
{
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    DayOfYear,

    /// <summary>A week or a weekday, which the others imply.</summary>
    Other,
}

/// <summary>What the words in a table suggest. A name is only a hint: the values have to bear it out.</summary>
internal static partial class Vocabulary
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const string Places = "site|station|stn|sensor|device|logger|node|mote|buoy|plot|location|well|gau?ge";
    private const string Unit = @"([ _]*[(\[].*|[ _](utc|gmt|lst|local|s|h))?$";

    /// <summary>A heading over row numbers, as pandas and R write it, or over the names of members.</summary>
    public static bool IsIndexHeading(string heading) => PlainIndex().IsMatch(heading) || PossibleIndex().IsMatch(heading);

    public static bool IsTimeHeading(string heading) => WholeTime().IsMatch(heading) || FullTimePart().IsMatch(heading);

    /// <summary>The part of a time that a heading names, in full or in short.</summary>
    public static TimePart? PartOfTime(string heading) => AnyTimePart().Match(heading).Groups
        .Cast<Group>()
        .Where(group => group.Success && Enum.IsDefined(typeof(TimePart), group.Name))
        .Select(group => (TimePart?)Enum.Parse<TimePart>(group.Name))
        .FirstOrDefault();

    /// <summary>A heading that never names a quantity.</summary>
    [GeneratedRegex(@"^(|unnamed: ?0|index|row|#|name|member|sensor|station|site|real(i[sz]ation)?(_name)?)$", AnyCase)]
    public static partial Regex PlainIndex();

    /// <summary>A heading over numbers that identify a row, unless it is a gas or a current.</summary>
    [GeneratedRegex(@"^(sample|id|no\.?|nr\.?|state|run|rec(ord)?|seq|.+[ _](id|no\.?|nr\.?|number))$", AnyCase)]
    public static partial Regex PossibleIndex();

    /// <summary>A heading over whole times, with or without a unit after it.</summary>
    [GeneratedRegex(@"^(date|time|date[ _/-]?time|time[ _]?stamp|epoch|step|datum|zeit|fecha|jour|heure)s?" + Unit, AnyCase)]
    public static partial Regex WholeTime();

    /// <summary>A heading with a word for a time among others, as MESS_DATUM or time_north.</summary>
    [GeneratedRegex(
        @"(?<!\p{L})(date|time|date_?time|time_?stamp|ts|epoch|unix(time)?|datum|zeit(stempel)?|fecha|jour|heure|step)s?(?!\p{L})",
        AnyCase)]
    public static partial Regex TimeWord();

    /// <summary>A heading over a time that only frames the readings' own, as a query's start or a forecast's issue does.</summary>
    [GeneratedRegex(@"(?<!\p{L})(start|stop|end|issued?|init|ref(erence)?|run)(?!\p{L})", AnyCase)]
    public static partial Regex TimeFrame();

    [GeneratedRegex(@"^(tz([ _](cd|code|name))?|time[ _]?zone([ _]\w+)?|(utc|gmt|tz)[ _]?offset.*)$", AnyCase)]
    public static partial Regex ZoneHeading();

    [GeneratedRegex("^[ap]m$", AnyCase)]
    public static partial Regex HalfOfDay();

    [GeneratedRegex("^mm?$", AnyCase)]
    public static partial Regex MonthOrMinute();

    /// <summary>A heading that spells out a part of a time.</summary>
    [GeneratedRegex("^(year|month|week|day|doy|hour|minute|second)s?" + Unit, AnyCase)]
    public static partial Regex FullTimePart();

    /// <summary>A heading over the sites of a table with one row a reading.</summary>
    [GeneratedRegex(
        @"(?<!\p{L})(" + Places + @"|variable|parameter|channel|tag|name|id)(s|id)?(?!\p{L})|(?-i:[a-z](ID|Id))$", AnyCase)]
    public static partial Regex SiteHeading();

    /// <summary>A heading over the name or the number of a place, and not of a quantity.</summary>
    [GeneratedRegex("^((" + Places + @")s?[ _.]?(name|id|no\.?|nr\.?|number|code)?|name|id)$", AnyCase)]
    public static partial Regex PlaceHeading();

    [GeneratedRegex(@"(?<!\p{L})lat", AnyCase)]
    public static partial Regex Latitude();

    [GeneratedRegex(@"(?<!\p{L})(lon|lng)(g|gitude)?(?!\p{L})", AnyCase)]
    public static partial Regex Longitude();

    [GeneratedRegex(@"^(lat|latitude|lon|lng|long|longitude|x|y|z|easting|northing|depth|height|level)(?!\p{L})", AnyCase)]
    public static partial Regex CoordinateHeading();

    [GeneratedRegex(@"(?<!\p{L})(units?|uom|einheit|unit[ée]|unidad)(?!\p{L})", AnyCase)]
    public static partial Regex UnitHeading();

    [GeneratedRegex(@"[(\[（]([^()\[\]:,]{1,16})[)\]）]$")]
    public static partial Regex UnitInBrackets();

    [GeneratedRegex(@"(?<!\p{L})(w(ind)?)?(dir|direction|richtung)(?!\p{L})|(?<!\p{L})(wd|mwd|drct|bearing|azimuth)(?!\p{L})", AnyCase)]
    public static partial Regex DirectionHeading();

    /// <summary>A flag's word for a reading that is not to be used.</summary>
    [GeneratedRegex(
        @"(?<!\p{L}|not?[ _])(invalid(ated)?|not[ _]valid|bad|fail(ed)?|reject(ed)?|suspect|erroneous|error|faulty?)(?!\p{L})", AnyCase)]
    public static partial Regex Invalid();

    /// <summary>A heading over yes or no, for whether a reading is valid.</summary>
    [GeneratedRegex(@"(?<!\p{L})(is)?(valid|validity|ok|good)(?!\p{L})", AnyCase)]
    public static partial Regex ValidityHeading();

    [GeneratedRegex("^(false|f|no|n)$", AnyCase)]
    public static partial Regex Denial();

    /// <summary>A heading over what describes a site, not over its readings.</summary>
    [GeneratedRegex(@"(?<!\p{L})(lat|latitude|lon|lng|long|longitude|elev|elevation|code|count)(?!\p{L})", AnyCase)]
    public static partial Regex SiteDetailHeading();

    [GeneratedRegex(@"(?<!\p{L})(q|qc|qa|qf|qual|quality|flags?|flg|status|valid|code)(?!\p{L})|(?-i:[a-z](QC|QA|Flag|Status))$", AnyCase)]
    public static partial Regex FlagHeading();

    /// <summary>The label of a row that sums up the others.</summary>
    [GeneratedRegex(@"^(grand )?(totals?|sum|summe|gesamt|mean|average|avg|median|min|max|count|std|stdev):?$", AnyCase)]
    public static partial Regex SummaryLabel();

    /// <summary>The word with which some services close a download.</summary>
    [GeneratedRegex(@"^\W*(end|eof|eor|fin)\W*$", AnyCase)]
    public static partial Regex EndMark();

    /// <summary>A number with a unit or a flag stuck to it: a spoilt value, not a label.</summary>
    [GeneratedRegex(@"^[<>≤≥~$€£]?=?\s?[-+]?\d+([.,]\d+)?\s*[^\d\s]{0,4}$")]
    public static partial Regex SpoiltNumber();

    /// <summary>A year as a heading. R puts an X before one that starts with a digit.</summary>
    [GeneratedRegex("^[XY]?((1[6-9]|2[0-3])[0-9]{2})$")]
    public static partial Regex Year();

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d|^\d\d?[./]\d\d?[./]\d{4}")]
    public static partial Regex Date();

    public static bool HasDigit(string cell) => cell.Any(char.IsDigit);

    public static bool IsWholeNumber(string cell) => cell.Length > 0 && cell.All(char.IsAsciiDigit);

    [GeneratedRegex(
        "^((?<Year>year|yr|yy|yyyy|y|jahr|ann[ée]e|a[ñn]o)|(?<Month>month|mo|mon|mm|m|monat|mois|mes)|(?<Day>day|dy|dd|d|tag|d[ií]a)"
            + "|(?<Hour>hour|hr|hh|h|stunde|hora)|(?<Minute>minute|min|mn|mi)|(?<Second>second|sec|ss)|(?<DayOfYear>doy|jday|yday)"
            + "|(?<Other>week|wk|weekday|dow))s?" + Unit,
        AnyCase)]
    private static partial Regex AnyTimePart();
}
