using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>
/// Trains a linear-chain CRF by AdaGrad with one step size for each feature's row. Feature dropout, and averaging the
/// weights of the later epochs, stand in for a prior.
/// </summary>
internal sealed class ChainTrainer
{
    private readonly ChainSource _source;
    private readonly ChainSettings _settings;
    private readonly FeatureRows _rows;
    private readonly float[] _moves;
    private readonly float[] _moveHistory;
    private readonly ChainGradient _gradient;
    private RecurrenceFilter? _recurring;
    private bool _isClosed;

    private ChainTrainer(ChainSource source, ChainSettings settings)
    {
        (_source, _settings) = (source, settings);

        // A row also takes its key, its history and about three slots of the index.
        _rows = new FeatureRows(settings.Width, (int)(settings.WorkingBytes / ((4 * settings.Width) + 36)));
        _moves = [.. settings.FirstMoves ?? new float[Transitions.ParameterCount(settings.Labels)]];
        _moveHistory = new float[_moves.Length];
        _gradient = new ChainGradient(_rows, _moves, settings);
    }

    /// <summary>Trains, and writes what <see cref="ChainWeights"/> reads.</summary>
    public static void Train(ChainSource source, ChainSettings settings, Job job, string stage, SectionWriter writer) =>
        new ChainTrainer(source, settings).Run(job, stage, writer);

    private static int Showings(float weight) => Math.Clamp((int)MathF.Round(weight), 1, 16);

    private void Run(Job job, string stage, SectionWriter writer)
    {
        _recurring = _settings.ExtrasMustRecur ? CountExtras(job) : null;
        int[] order = [.. _source.Weights.SelectMany((weight, chain) => Enumerable.Repeat(chain, Showings(weight)))];
        float[] averageMoves = new float[_moves.Length];
        var random = new SeededRandom(0);
        int firstAveraged = _settings.Epochs / 3;
        for (int epoch = 0; epoch < _settings.Epochs; epoch++)
        {
            random.Shuffle<int>(order);
            Pass(order, done => job.Report(stage, ((long)epoch * order.Length) + done, (long)_settings.Epochs * order.Length));
            if (epoch + 1 >= firstAveraged && _rows.Count - 1 > _settings.MostRows)
            {
                _rows.KeepBest(_settings.MostRows);
                _rows.Close();
                (_isClosed, _recurring) = (true, null);
            }

            if (epoch >= firstAveraged)
            {
                _rows.AddToAverage(1f / (_settings.Epochs - firstAveraged));
                Kernels.AddScaled(_moves, 1f / (_settings.Epochs - firstAveraged), averageMoves);
            }
        }

        job.Report(stage, 1, 1);
        ChainWeights.Write(writer, _rows, averageMoves, _settings);
    }

    private RecurrenceFilter CountExtras(Job job)
    {
        var filter = new RecurrenceFilter(Math.Min(1 << 28, 256 * _source.Positions));
        (ulong[] keys, int[] positions, int[] ends) = ([], [], []);
        for (int chain = 0; chain < _source.Weights.Count; chain++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            int length = _source.Load(chain).Length;
            positions = positions.Length < length ? [.. Enumerable.Range(0, 2 * length)] : positions;
            _source.Extra(
                positions.AsSpan(0, length),
                Buffers.Take(ref keys, length * ChainSource.MostKeys),
                Buffers.Take(ref ends, length)
            );
            filter.Add(keys.AsSpan(0, length == 0 ? 0 : ends[length - 1]));
        }

        return filter;
    }

    private void Pass(int[] order, Action<int> report)
    {
        // Transitions are few and in every chain, so a large corpus can step them seldom.
        int chainsPerMoveStep = Math.Clamp(order.Length / 4000, 4, 64);
        for (int i = 0; i < order.Length; i++)
        {
            if (i % 1024 == 0)
            {
                report(i);
            }

            if (i % chainsPerMoveStep == 0)
            {
                StepMoves();
            }

            StepRows(_source.Load(order[i]), _source.Weights[order[i]] / Showings(_source.Weights[order[i]]));
            if (_rows.IsFull && !_isClosed)
            {
                _rows.KeepBest(_rows.Count / 2);
            }
        }
    }

    private void StepMoves()
    {
        float[] gradient = _gradient.Moves;
        for (int i = 0; i < gradient.Length; i++)
        {
            _moveHistory[i] += gradient[i] * gradient[i];
            _moves[i] -= _settings.MoveRate * gradient[i] / MathF.Sqrt(_moveHistory[i] + 1);
        }

        gradient.AsSpan().Clear();
        _gradient.Refresh();
    }

    private void StepRows(ReadOnlySpan<byte> labels, float weight)
    {
        if (labels.IsEmpty)
        {
            return;
        }

        _gradient.Compute(_source, labels, weight);
        for (int position = 0; position < labels.Length; position++)
        {
            ReadOnlySpan<float> residual = _gradient.Residual(position);
            float size = Kernels.Dot(residual, residual);
            if (size >= _settings.NegligibleResidual * weight * weight)
            {
                StepRows(_gradient.KeptAt(position).Core, _source.OwnFeatures.Core, null, residual, size);
                StepRows(_gradient.KeptAt(position).Extra, _source.OwnFeatures.Extra, _recurring, residual, size);
            }
        }
    }

    private void StepRows(Range features, Range own, RecurrenceFilter? filter, ReadOnlySpan<float> residual, float size)
    {
        ReadOnlySpan<ulong> keys = _gradient.Keys[features];
        ReadOnlySpan<int> rows = _gradient.Rows[features];
        (int ownStart, int ownEnd) = (own.Start.GetOffset(rows.Length), own.End.GetOffset(rows.Length));
        for (int i = 0; i < rows.Length; i++)
        {
            int row = rows[i] == 0 && !_isClosed && filter?.Recurs(keys[i]) != false ? _rows.Add(keys[i]) : rows[i];
            if (row != 0)
            {
                float prior = i >= ownStart && i < ownEnd ? 1 : 1 + _settings.SharedHistory;
                Kernels.AddScaled(residual, -_settings.Rate / MathF.Sqrt(prior + (_rows.History(row) += size)), _rows.Row(row));
            }
        }
    }
}
