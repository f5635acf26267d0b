using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>
/// Trains a linear-chain CRF by AdaGrad with one step size for each feature's row. Feature dropout, and averaging the
/// weights of the later epochs, stand in for a prior.
/// </summary>
internal sealed class ChainTrainer
{
    // Most positions are soon right, and updating their features would change nothing that matters.
    private const float NegligibleResidual = 1e-3f;
    private const float MoveRate = 0.1f;
    private const int ChainsPerMoveStep = 4;
    private const float Damping = 1;

    private readonly float _rate;
    private readonly ChainParameters _weights;
    private readonly ChainGradient _gradient;

    // The sums of squared gradients so far.
    private readonly float[] _rowHistory;
    private readonly float[] _moveHistory;

    private ChainTrainer(int features, ChainSettings settings)
    {
        _rate = settings.Rate;
        _weights = new ChainParameters(settings.Labels, features);
        _gradient = new ChainGradient(_weights, settings);
        _rowHistory = new float[features];
        _moveHistory = new float[_weights.Moves.Length];
        for (int cell = 0; cell < _weights.Moves.Length; cell++)
        {
            _weights.Moves[cell] = settings.Allows(cell / _weights.Width, cell % _weights.Width) ? 0 : float.NegativeInfinity;
        }
    }

    /// <summary>Trains, and writes what <see cref="ChainWeights"/> reads.</summary>
    public static void Train(ChainCorpus corpus, ChainSettings settings, Job job, string stage, SectionWriter writer)
    {
        corpus.Finish(job);
        var trainer = new ChainTrainer(corpus.Keys.Length, settings);
        var average = new ChainParameters(settings.Labels, corpus.Keys.Length);
        var random = new SeededRandom(0);
        Chain[] chains = [.. corpus.Chains];
        int firstAveraged = settings.Epochs / 3;
        for (int epoch = 0; epoch < settings.Epochs; epoch++)
        {
            random.Shuffle<Chain>(chains);
            for (int i = 0; i < chains.Length; i++)
            {
                if (i % 1024 == 0)
                {
                    job.Report(stage, ((long)epoch * chains.Length) + i, (long)settings.Epochs * chains.Length);
                }

                if (i % ChainsPerMoveStep == 0)
                {
                    trainer.StepMoves();
                }

                trainer.StepRows(chains[i]);
            }

            if (epoch >= firstAveraged)
            {
                Kernels.AddScaled(trainer._weights.Rows, 1f / (settings.Epochs - firstAveraged), average.Rows);
                Kernels.AddScaled(trainer._weights.Moves, 1f / (settings.Epochs - firstAveraged), average.Moves);
            }
        }

        job.Report(stage, 1, 1);
        ChainWeights.Write(writer, average, corpus.Keys, settings);
    }

    private void StepMoves()
    {
        float[] gradient = _gradient.Moves;
        for (int i = 0; i < gradient.Length; i++)
        {
            _moveHistory[i] += gradient[i] * gradient[i];
            _weights.Moves[i] -= MoveRate * gradient[i] / MathF.Sqrt(_moveHistory[i] + 1);
        }

        gradient.AsSpan().Clear();
        _gradient.Refresh();
    }

    private void StepRows(Chain chain)
    {
        _gradient.Compute(chain);
        for (int position = 0; position < chain.Labels.Length; position++)
        {
            ReadOnlySpan<float> residual = _gradient.Residual(position);
            float size = Kernels.Dot(residual, residual);
            if (size >= NegligibleResidual * chain.Weight * chain.Weight)
            {
                StepRows(_gradient.CoreAt(position), residual, size);
                StepRows(_gradient.ExtraAt(position), residual, size);
            }
        }
    }

    private void StepRows(ReadOnlySpan<int> rows, ReadOnlySpan<float> residual, float size)
    {
        foreach (int row in rows)
        {
            Kernels.AddScaled(residual, -_rate / MathF.Sqrt(Damping + (_rowHistory[row] += size)), _weights.Rows.Row(row, residual.Length));
        }
    }
}
