@{
    RootModule           = 'FastBns.psm1'
    ModuleVersion        = '1.1.0'
    GUID                 = '7ac974c4-f877-4e04-8a4c-adc36afa70db'
    Author               = 'The FastBns contributors'
    Copyright            = '(c) 2026 The FastBns contributors. MIT licence.'
    Description          = 'Learns a Bayesian network from a table by PC-stable or score search, and bootstraps how sure each edge is. Fits the network, answers probability queries, predicts, fills gaps and draws pictures.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('FastBns.Format.ps1xml')
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'Compare-BnGraph'
        'Complete-BnDataset'
        'ConvertTo-BnDataset'
        'ConvertTo-BnNetwork'
        'Edit-BnGraph'
        'Export-BnDataset'
        'Export-BnGraph'
        'Export-BnNetwork'
        'Export-BnReport'
        'Get-BnAdjustmentSet'
        'Get-BnAnomaly'
        'Get-BnDistribution'
        'Get-BnEffect'
        'Get-BnEvidence'
        'Get-BnPrediction'
        'Get-BnProbability'
        'Import-BnDataset'
        'Import-BnGraph'
        'Import-BnNetwork'
        'Invoke-BnBootstrap'
        'Invoke-BnFci'
        'Invoke-BnScoreSearch'
        'Invoke-PcStable'
        'Measure-BnNetwork'
        'Measure-BnParallelism'
        'Measure-BnPrediction'
        'Measure-BnSpeedupModel'
        'New-BnGraph'
        'New-BnNetwork'
        'New-BnSample'
        'Select-BnGraph'
        'Split-BnDataset'
        'Test-BnGraph'
        'Test-BnIndependence'
        'Test-BnSeparation'
    )
    PrivateData          = @{
        PSData = @{
            Tags         = @(
                'BayesianNetwork', 'CausalDiscovery', 'StructureLearning', 'PC-stable', 'Bootstrap', 'Inference', 'Prediction'
                'MachineLearning', 'Statistics', 'PSEdition_Core', 'Linux', 'MacOS', 'Windows'
            )
            LicenseUri   = 'https://opensource.org/license/mit'
            ReleaseNotes = @'
1.1.0

Corrected results. Renew any baseline that rests on one of these.
- Invoke-BnScoreSearch on a table with gaps gives another Score, and may give another graph. The values drawn for the gaps could drift apart, so the Mixed score invented edges and seeds disagreed. An edge now pays by the rows that observe both its ends, and stays only if the observed rows bear it out. Strong links that few rows observe are kept, down to about 1% of the rows. The same holds for its bootstrap, whose older checkpoints resume with a warning.
- Complete-BnDataset gives a row's gaps their most probable joint levels. It chose each alone, which could make an impossible row.
- Required edges without a direction keep within -MaxParents, and are refused if they cannot.
- A score search that reaches -TimeLimit returns the best graph so far, and with gaps it no longer draws them again after the limit.
- Graph JSON remembers that a graph from an edge list may lack its isolated nodes, so Compare-BnGraph still takes it.
- The Trend of Get-BnEvidence names what is held fixed, and says when the plain averages go the other way. A Reason no longer says p = 0.
- Get-BnEvidence no longer calls measurements independent when only straight lines were tested.
- New data is read with the decimal mark of training, or by the network's range. 3.900 could become 3.9, and 28,5 a gap. A path also takes the -MissingValue of training.
- Levels that are intervals take numbers, as pandas, R, Weka, Hugin and GeNIe write them.
- Export-BnDataset saves measurements as numbers, not as their bins, unless the dataset was made with -Bins and not filled. -Measurements Bins gives the bins.
- DOT is read as Graphviz draws it. Arrows written with dir=both stay arrows, and 'a -> b, c' is two edges. An edge with two arrowheads is bidirected, and a circle stays a circle. '--' in a digraph and '->' in a graph are refused; write dir=none for an undirected edge.
- GraphML from yEd has its labels and arrowheads, and XDSL from pyAgrum its probabilities.
- BIF and NET escape the names and levels that pyAgrum or bnlearn could not read, such as 18-24 and node. Older files still open.
- In Parquet, pandas' categories are categories, and an instant's label ends in UTC.
- Rows from Import-Csv are read as their file would be, also with a computed value added.
- Export-Csv writes the items of a list, such as the edges of Compare-BnGraph.
- An edge equals its text and any edge with the same ends and marks, so $graph.Edges | Should -Contain 'A -> B' passes when the edge is there.

New: New-BnGraph, Edit-BnGraph, Select-BnGraph, Test-BnSeparation, Get-BnAdjustmentSet and Test-BnGraph. Edges can be <->, o-> and o-o, and a graph that has one is saved as JSON version 3. Get-BnEvidence takes any graph. dagitty's text and bnlearn's model strings are read and written, and the learners take Tetrad's knowledge files as -KnowledgePath.

For real measurements: Invoke-BnScoreSearch -Robust, -Score Flexible and -Test Flexible follow curves and bear skew and outliers. Their graphs are saved as JSON version 3. An arrow says in DirectedBy what directed it.

Effects and numbers: Get-BnEffect, Get-BnDistribution, Measure-BnPrediction, and ConvertTo-BnNetwork -Model Regression or -Robust. -Given takes several levels or a range, and a prediction has the Probabilities of all levels. Networks are saved as JSON, which a path that ends in .json now gets in place of BIF; -Format Bif gives what it gave before. pgmpy's linear-Gaussian networks are read.

Time series: Import-BnDataset takes -TimeColumn and -SeriesColumn, removes trends and cycles, and reads the logs of Performance Monitor. The learners take -Lag, and an edge has a Lag. Get-BnPrediction forecasts with -Next, and Get-BnAnomaly says what caused a spike. A graph with lags is saved as JSON version 4. An edge list's Lag column, which was passed over, is now read.

Hidden causes: Invoke-BnFci learns a partial ancestral graph, and Invoke-BnBootstrap takes -Learner Fci. Compare-BnGraph has -AsPag, and the questions to a graph take a PAG. A graph from FCI is saved as JSON version 5, and its checkpoint as version 2.

Pages: Export-BnReport writes one page about one column. On the page of a network, a click observes or sets a level. The page of a graph gives its evidence in plain words, which Get-BnEvidence has as Summary, with a plot for each edge. Both work by keyboard and touch. The timing report names the fastest run, and says when its lead is within the noise.

Faster: tests with gaps, and the score search on measurements. Invoke-BnScoreSearch -Robust -Score Bic has a search for dense linear networks. ConvertTo-BnNetwork takes -Threads and -TimeLimit.

Also new: -Bins takes cut points, and GeNIe's noisy-max nodes are read. Graph and network files are read in linear time, can be stopped, and are refused if they would take more than a third of memory.

New warnings. They change no result, but a script that stops on warnings will meet them.
- A query, prediction, filled gap or page says when it rests on dropped arrows, on combinations of parents without rows, or on a direction that fitting chose. Network files keep this.
- The learners warn of wild values, rows that follow from the row before, a column that others fix, and many whole numbers taken as labels.
- The score search names columns that go together in the few rows that have both, if gaps have cost it their edge.
- A number far outside the range of training, in another currency, or with a mark that the network cannot settle, gets a warning.
- Import-BnDataset says when it gave decimals to numbers such as 1.920 that may group thousands.
- Export-BnNetwork warns of a variable of one level in BIF and NET, and Import-BnGraph of labels that cannot be names.
- Measure-BnNetwork warns of columns that the network lacks, and gives its Name and VariableCount.
'@
        }
    }
}
