using System.CommandLine;
using System.Globalization;

namespace Mandarin.Tagging.Cli.Options;

/// <summary>Makes options whose errors say what was expected.</summary>
internal static class Parsers
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<string?> Path(string name, string helpName, string description, params string[] aliases) =>
        Custom<string?>(name, helpName, description, "a name", text => text.Length > 0 ? text : null, aliases);

    /// <summary>An option that may be given several times.</summary>
    public static Option<string[]> Paths(string name, string helpName, string description) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            Arity = ArgumentArity.OneOrMore,
        };

    public static Option<int?> Whole(
        string name,
        string description,
        int least = int.MinValue,
        int most = int.MaxValue,
        params string[] aliases
    ) =>
        Custom<int?>(
            name,
            "N",
            description,
            most < int.MaxValue ? $"a whole number from {least} to the limit of {most:N0}"
                : least > int.MinValue ? $"a whole number from {least}"
                : "a whole number",
            text => int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most ? value : null,
            aliases
        );

    public static double? Real(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    /// <summary>Numbers with commas between them; <c>auto</c> gives none.</summary>
    public static Option<double[]?> RealsOrAuto(string name, string helpName, string description) =>
        Custom(name, helpName, description, "a number, or 'auto'", text => text == "auto" ? [] : Each(text, Real));

    public static Option<T?> Choice<T>(string name, string description, params T[] values)
        where T : struct, Enum
    {
        values = values.Length > 0 ? values : Enum.GetValues<T>();
        return OneOf(name, description, [.. values.Select(OptionNames.Of)], text =>
            OptionNames.Parse<T>(text) is T value && values.Contains(value) ? value : (T?)null
        );
    }

    public static Option<T> OneOf<T>(string name, string description, string[] names, Func<string, T> parse)
    {
        Option<T> option = Custom(name, string.Join('|', names), description, $"one of {string.Join(", ", names)}", parse);
        option.CompletionSources.Add(names);
        return option;
    }

    public static Option<T[]?> Choices<T>(string name, string description, params T[] values)
        where T : struct, Enum =>
        Custom(name, "LIST", description, $"a comma-separated list of {string.Join(", ", values.Select(OptionNames.Of))}", text =>
            Each(text, item => OptionNames.Parse<T>(item) is T value && values.Contains(value) ? value : (T?)null)
        );

    /// <summary>An option whose <paramref name="parse"/> returns null for a bad value.</summary>
    public static Option<T> Custom<T>(
        string name,
        string helpName,
        string description,
        string expected,
        Func<string, T> parse,
        params string[] aliases
    ) =>
        new(name, aliases)
        {
            Description = description,
            HelpName = helpName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                T value = parse(result.Tokens[0].Value);
                if (value is null)
                {
                    result.AddError($"{(aliases.Length > 0 ? aliases[0] : name)} needs {expected}, not '{result.Tokens[0].Value}'");
                }

                return value;
            },
        };

    public static T[]? Each<T>(string list, Func<string, T?> parse)
        where T : struct
    {
        T?[] values = [.. list.Split(',', StringSplitOptions.TrimEntries).Select(parse)];
        return values.Contains(null) ? null : [.. values.OfType<T>()];
    }
}
