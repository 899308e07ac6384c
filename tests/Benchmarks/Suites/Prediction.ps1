# Cross-validated predictions on real tables, beside R's logistic or linear regression on the same folds and columns. Needs Rscript.
$WarningPreference = $ProgressPreference = 'SilentlyContinue'

# R fills a gap with the training mean of its column. It gets the better of two codings of numbered categories: as factors, and as numbers.
$peer = @'
a <- commandArgs(TRUE); d <- read.csv(a[1], check.names = FALSE, colClasses = 'character', na.strings = c('', 'NA')); fold <- read.csv(a[2])$Fold
numbers <- strsplit(a[4], ',')[[1]]; for (n in names(d)) d[[n]] <- if (n %in% numbers) as.numeric(d[[n]]) else factor(d[[n]])
y <- d[[a[3]]]; isCategory <- is.factor(y); if (isCategory) y <- as.integer(y != levels(y)[1])
x <- model.matrix(~ ., model.frame(~ ., d[names(d) != a[3]], na.action = na.pass)); guess <- y
for (k in unique(fold)) {
    z <- apply(x, 2, function(column) replace(column, is.na(column), mean(column[fold != k], na.rm = TRUE)))
    b <- suppressWarnings(glm.fit(z[fold != k, ], y[fold != k], family = if (isCategory) binomial() else gaussian()))$coefficients
    guess[fold == k] <- z[fold == k, ] %*% replace(b, is.na(b), 0)
}
wins <- function(k) { own <- y[fold == k]; n <- sum(own); c(sum(rank(guess[fold == k])[own == 1]) - n * (n + 1) / 2, n * sum(1 - own)) }
cat(if (isCategory) Reduce(`/`, rowSums(sapply(unique(fold), wins))) else sqrt(mean((y - guess)^2)))
'@
$script, $table, $folds = 'peer.R', 'table.csv', 'folds.csv' | ForEach-Object { Join-Path $Scratch $_ }
Set-Content $script $peer

function Read-Table([string] $Name) { Import-BnDataset (Get-SharedPath "data/real/$Name.tsv.gz") -MissingValue '*' }

# Its last column has survival and seven causes of death, which become one.
Read-Table myocardial | Export-BnDataset $table
$died = Import-Csv $table | ForEach-Object { $_.C124 = $_.C124 -eq '0' ? 'no' : 'yes'; $_ } | ConvertTo-BnDataset -Name myocardial

$targets = [ordered] @{
    Outcome = Read-Table pima; credit_risk = Read-Table credit; C124 = $died
    Rings = Read-Table abalone; mpg = Read-Table auto-mpg; Pressure = Read-Table airfoil
}
foreach ($target in $targets.Keys) {
    $dataset = $targets[$target]
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $score = $dataset | Measure-BnPrediction -Target $target
    $seconds = $clock.Elapsed.TotalSeconds
    $dataset | Export-BnDataset $table
    $score.Predictions | Select-Object Fold | Export-Csv $folds
    $measurements = $dataset.Variables.Where{ $_.IsContinuous -or $_.Levels[0] -like '`[*' }.Name
    $numbered = $dataset.Variables.Where{ $_.Name -ne $target -and -not ($_.Levels -notmatch '^-?[\d.]+$') }.Name
    $scoresOfR = foreach ($numbers in @($measurements), (@($measurements) + $numbered)) {
        [double] (Rscript $script $table $folds $target ($numbers -join ','))
    }
    $ofR = $scoresOfR | Measure-Object -Minimum -Maximum
    [pscustomobject] @{
        Data     = $dataset.Name
        Target   = $target
        Measure  = $score.Auc ? 'AUC' : 'RMSE'
        FastBns  = Format-Figure ($score.Auc ?? $score.Rmse)
        R        = Format-Figure ($score.Auc ? $ofR.Maximum : $ofR.Minimum)
        Baseline = Format-Figure ($score.BaselineAuc ?? $score.BaselineRmse)
        Coverage = Format-Figure $score.Coverage
        Seconds  = Format-Figure $seconds
    }
}
