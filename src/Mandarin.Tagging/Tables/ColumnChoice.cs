namespace Mandarin.Tagging.Tables;

/// <summary>Where a table's text is, and the name of the cell that its rows are to get.</summary>
internal sealed record ColumnChoice(string Column, string AddedName, bool? HasHeader, Action<string>? OnWarning);
