using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>
/// Finds the best step for a linear model within the bounds and the radius: equation (2) of Bekasiewicz (2023) with limits
/// added, as a second-order-cone program.
/// </summary>
/// <remarks>
/// The program's variables, in order:
/// <code>
/// u        one a parameter   the step over the radius
/// q        one               at least the squared length of u, and at most 1
/// changes  one a measure     the objective's parts, then the limits
/// bowl     one or none       at least the height of the model's bowl
/// </code>
/// A change is counted in units of its measure's reach, the most that the radius allows, so the program looks alike at every
/// radius. The constants are in those units, and only their orders of magnitude have reasons.
/// </remarks>
internal sealed class Subproblem
{
    // Exceeding a limit costs so much more than the objective can gain, about 1, that the limits come first.
    private const double ElasticCost = 1e4;

    // Limits share that cost by their reach. One that barely moves must still outweigh the objective.
    private const double LeastElasticCost = 1e2;

    // Picks the shortest of equally good steps, so that a parameter without effect stays where it is.
    private const double LengthCost = 1e-6;

    // Steps aim inside a limit by more than the solver's tolerance, and by more than the model's rounding.
    private const double SolverMargin = 1e-7;
    private const double RoundingMargin = 1e-13;

    // A limit that the model does not expect to reach still has a price, since the model may be wrong.
    private const double LeastMultiplier = 0.1;

    private readonly Problem _problem;
    private readonly LinearModel _model;
    private readonly double _radius;
    private readonly IReadOnlyList<WeightedMeasure> _parts;
    private readonly double _objectiveUnit;
    private readonly double _violationUnit;
    private readonly double[] _cost;
    private readonly List<Cone> _cones = [];
    private readonly List<(int Cone, Measure Measure, int Response, double Unit)> _terms = [];

    private Subproblem(Problem problem, LinearModel model, double radius, IReadOnlyList<WeightedMeasure> parts)
    {
        (_problem, _model, _radius, _parts) = (problem, model, radius, parts);
        var goal = problem.Goal;
        _objectiveUnit = OrOne(parts.Sum(part => Math.Abs(part.Weight) * Reach(part.Measure)));
        _violationUnit = OrOne(goal.Limits.Select(limit => Reach(limit.Measure) / limit.Scale).DefaultIfEmpty().Max());
        _cost = new double[SquaredLength + 1 + goal.Minimize.Count + goal.Limits.Count + (model.Bowl is null ? 0 : 1)];
    }

    /// <summary>The index of q, and so the number of variables in u.</summary>
    private int SquaredLength => _problem.Parameters.Count;

    /// <param name="curvatures">For each limit, the back-off per squared length of the step.</param>
    /// <param name="parts">The sum to minimize, if not the goal's own. These weights may have any sign.</param>
    public static Step Solve(
        Problem problem,
        LinearModel model,
        double radius,
        IReadOnlyList<double> curvatures,
        IReadOnlyList<WeightedMeasure>? parts = null) =>
        new Subproblem(problem, model, radius, parts ?? problem.Goal.Minimize).Solve(curvatures);

    /// <summary>The score that a model expects of a move, with the limits' back-off counted in.</summary>
    public static Score Predict(Goal goal, LinearModel model, double[] move, IReadOnlyList<double> curvatures)
    {
        var score = Predict(goal, model.Predict(move), model.Length(move), curvatures);
        return score with { Objective = score.Objective + (model.Bowl?.At(move) ?? 0) };
    }

    public static Score Predict(Goal goal, double[] responses, double length, IReadOnlyList<double> curvatures)
    {
        double violation = goal.Limits.Zip(curvatures)
            .Sum(pair => pair.First.Violation(pair.First.Measure.Of(responses) + (pair.Second * length * length)));
        return new Score(goal.Objective(responses), violation);
    }

    private static double OrOne(double unit) => unit > 0 ? unit : 1;

    private Step Solve(IReadOnlyList<double> curvatures)
    {
        var goal = _problem.Goal;
        AddBounds();
        AddBall();
        int variable = SquaredLength + 1;
        foreach (var part in _parts)
        {
            AddObjective(part, variable++);
        }

        var limits = goal.Limits.Select((limit, j) => AddLimit(limit, curvatures[j], variable + j)).ToArray();
        AddBowl();
        return ReadStep(ConeSolver.Minimize(_cost, _cones), limits, curvatures);
    }

    /// <summary>Takes the solution from the program's units back to the problem's.</summary>
    private Step ReadStep(ConeSolution solution, (Range Cones, double Share)[] limits, IReadOnlyList<double> curvatures)
    {
        double[] move = Vectors.Scaled(_radius, solution.X.AsSpan(0, SquaredLength));
        double multiplier = limits.Select(l => solution.Multipliers[l.Cones].Sum() / l.Share).Append(LeastMultiplier).Max();
        double price = multiplier * _objectiveUnit / _violationUnit;
        return new Step(move, Predict(_problem.Goal, _model, move, curvatures), price, _model.Length(move))
        {
            Weights = Weights(solution, _model.Predict(move)),
        };
    }

    /// <summary>Hands each term's multiplier on to its responses, by the chain rule where it is a magnitude.</summary>
    private double[] Weights(ConeSolution solution, double[] responses)
    {
        double[] weights = new double[responses.Length];
        foreach (var (cone, measure, i, unit) in _terms)
        {
            double price = solution.Multipliers[cone] * _objectiveUnit / unit;
            double size = measure.Term(responses, i);
            for (int k = i; k < i + measure.ResponsesPerTerm; k++)
            {
                weights[k] += !measure.IsMagnitude ? price : size > 0 ? price * responses[k] / size : 0;
            }
        }

        return weights;
    }

    // The bowl's size is split between its cost and its cone, which keeps both near one.
    private void AddBowl()
    {
        if (_model.Bowl is not { } bowl)
        {
            return;
        }

        int q = _cost.Length - 1;
        _cost[q] = Math.Max(1, _radius * Math.Sqrt(bowl.Rows.Sum(row => Vectors.Dot(row, row)) / _objectiveUnit));
        double scale = 2 / Math.Sqrt(_cost[q] * _objectiveUnit);
        double[] Padded(double[] row) => [.. Vectors.Scaled(scale * _radius, row), .. new double[_cost.Length - row.Length]];
        _cones.Add(new Cone(
            [1, -1, .. bowl.Rows.Select(row => -scale * Vectors.Dot(row, bowl.Bottom))],
            [Row(q, 1), Row(q, 1), .. bowl.Rows.Select(Padded)]));
    }

    private void AddBounds()
    {
        foreach (var (d, parameter) in _problem.Parameters.Index())
        {
            double position = parameter.ToUnit(_model.Centre.Design[d]);
            AddBound(d, 1, position / _radius);
            AddBound(d, -1, (1 - position) / _radius);
        }
    }

    // A bound beyond the ball cannot bind, and is left out.
    private void AddBound(int variable, int inward, double room)
    {
        if (room * _model.Metric[variable] < 1)
        {
            _cones.Add(new Cone([room], [Row(variable, inward)]));
        }
    }

    // |u|^2 <= q is the cone |(q - 1, 2u)| <= q + 1.
    private void AddBall()
    {
        int q = SquaredLength;
        _cost[q] = LengthCost;
        var rows = _model.Metric.Select((weight, d) => Row(d, 2 * weight));
        _cones.Add(new Cone([1, -1, .. new double[q]], [Row(q, 1), Row(q, 1), .. rows]));
        _cones.Add(new Cone([1], [Row(q, -1)]));
    }

    private void AddObjective(WeightedMeasure part, int change)
    {
        double reach = Reach(part.Measure);
        if (reach > 0 && part.Weight > 0)
        {
            _cost[change] = part.Weight * reach / _objectiveUnit;
            AddTerms(part.Measure, reach, part.Measure.Of(_model.Centre.Responses), Row(change, 1));
        }
        else
        {
            // To raise a largest term is no convex task, but raising the term that is largest now does raise it.
            Vectors.AddScaled(_cost, part.Weight * _radius / _objectiveUnit, _model.Gradient(part.Measure));
            Pin(change);
        }
    }

    /// <summary>Returns the limit's cones, and how much of the program's unit of violation its own unit is.</summary>
    private (Range Cones, double Share) AddLimit(Limit limit, double curvature, int change)
    {
        double reach = Reach(limit.Measure);
        if (reach == 0)
        {
            Pin(change);
            return (0..0, 1);
        }

        double aim = limit.Upper - (SolverMargin * reach) - (RoundingMargin * Math.Abs(limit.Upper));
        double excess = Math.Max(0, limit.Measure.Of(_model.Centre.Responses) - aim);
        double share = reach / limit.Scale / _violationUnit;
        _cost[change] = Math.Max(ElasticCost * share, LeastElasticCost);
        _cones.Add(new Cone([excess / reach], [Row(change, 1)]));

        int first = _cones.Count;
        double[] ceiling = Row(change, 1);
        ceiling[SquaredLength] = -curvature * _radius * _radius / reach;
        AddTerms(limit.Measure, reach, aim + excess, ceiling);
        return (first.._cones.Count, share);
    }

    /// <summary>Keeps every term of a measure below level + unit (ceiling . x).</summary>
    private void AddTerms(Measure measure, double unit, double level, double[] ceiling)
    {
        double[] responses = _model.Centre.Responses;
        foreach (int i in measure.Terms)
        {
            _terms.Add((_cones.Count, measure, i, unit));
            if (measure.IsMagnitude)
            {
                double[] offset = [level / unit, responses[i] / unit, responses[i + 1] / unit];
                _cones.Add(new Cone(offset, [ceiling, Gradient(i, unit), Gradient(i + 1, unit)]));
            }
            else
            {
                double[] row = [.. ceiling];
                Vectors.AddScaled(row, -1, Gradient(i, unit));
                _cones.Add(new Cone([(level - responses[i]) / unit], [row]));
            }
        }
    }

    // A measure that no parameter moves has no say in the step, but its variable must stay bounded.
    private void Pin(int change)
    {
        _cost[change] = 1;
        _cones.Add(new Cone([0], [Row(change, 1)]));
    }

    /// <summary>How much a measure can change over one radius of the unit cube.</summary>
    private double Reach(Measure measure) => _model.Slope(measure) * _radius;

    private double[] Gradient(int response, double unit)
    {
        double[] row = new double[_cost.Length];
        for (int d = 0; d < _model.Columns.Length; d++)
        {
            row[d] = _model.Columns[d][response] * _radius / unit;
        }

        return row;
    }

    private double[] Row(int variable, double coefficient) => Vectors.Axis(_cost.Length, variable, coefficient);
}
