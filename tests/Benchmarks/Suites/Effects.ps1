# The seconds for an effect on 100,000 rows with 20 confounders, and for the uses of a regression network. Each first run includes compiling.
$WarningPreference = $ProgressPreference = 'SilentlyContinue'

function Measure-Task([string] $Task, [scriptblock] $Work) {
    $seconds = 1..4 | ForEach-Object { (Measure-Command $Work).TotalSeconds }
    [pscustomobject] @{ Task = $Task; First = Format-Figure $seconds[0]; Later = Format-Figure (Get-Median $seconds[1..3]) }
}

# Twenty confounders act on a dose and an outcome, half of them by curves. Each also has a version with two levels,
# and Cost is a version of the outcome whose causes multiply.
Add-Type @'
using System;
using System.IO;
public static class ConfoundedTable
{
    public static void Write(string path, int rows)
    {
        var random = new Random(1);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        using var file = new StreamWriter(path);
        for (int i = 0; i < 20; i++) file.Write($"Z{i},");
        file.WriteLine("Dose,Treated,Size,Event,Cost");
        for (int row = 0; row < rows; row++)
        {
            double sum = 0;
            for (int i = 0; i < 20; i++)
            {
                double z = Normal();
                sum += 0.15 * (i % 2 == 0 ? z : Math.Sin(2 * z));
                file.Write(FormattableString.Invariant($"{z:0.0000},"));
            }

            double dose = sum + Normal(), size = (2 * sum) + dose + Normal();
            file.WriteLine(FormattableString.Invariant($"{dose:0.0000},{dose > 0},{size:0.0000},{size > 0},{Math.Exp(size / 4):0.0000}"));
        }
    }
}
'@
$file = Join-Path $Scratch confounded.csv
[ConfoundedTable]::Write($file, 100000)
$data = Import-BnDataset $file
foreach ($treatment in 'Treated', 'Dose') {
    'Size', 'Event', 'Cost' | ForEach-Object {
        $outcome = $_
        Measure-Task "Effect of $treatment on $outcome" { $data | Get-BnEffect $treatment $outcome -Adjust Z* }
    }
}

$abalone = Import-BnDataset (Get-SharedPath data/real/abalone.tsv.gz)
$graph = $abalone | Invoke-BnScoreSearch -Robust
$network = $graph | ConvertTo-BnNetwork
Measure-Task 'Fit abalone' { $graph | ConvertTo-BnNetwork }
Measure-Task 'Predict Rings in 4,177 rows' { $network | Get-BnPrediction Rings $abalone }
Measure-Task 'Sample every distribution' { $network | Get-BnDistribution -Given @{ Rings = 10 } }
