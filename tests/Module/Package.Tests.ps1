BeforeDiscovery {
    . $PSScriptRoot/Support.ps1
    $isCheckout = (Get-Command git -ErrorAction Ignore) -and (Test-Path (Join-Path $ProjectRoot .git))
}

# On Windows the user's module folder cannot be redirected, and a test must not install into the real one.
Describe 'Installing' -Skip:$IsWindows {
    BeforeAll {
        . $PSScriptRoot/Support.ps1
        $mainJob = {
            $module = Get-Module FastBns -ListAvailable
            Import-BnDataset (Join-Path $module.ModuleBase samples alarm.csv) | Invoke-PcStable -Threads 32 -GroupSize 6 | Export-BnGraph -Format Dot
            (Get-Help Invoke-PcStable).Synopsis
            $module.ModuleBase
        }
        $expected = Invoke-PcStable $AlarmPath | Export-BnGraph
        $saved = $env:XDG_DATA_HOME, $env:PSModulePath, $env:HOME
    }

    BeforeEach {
        $privateHome = Join-Path $TestDrive (New-Guid)
        $env:XDG_DATA_HOME = (New-Item -ItemType Directory (Join-Path $privateHome .local share)).FullName
        $env:PSModulePath = $null
        Push-Location $env:XDG_DATA_HOME
    }

    AfterEach {
        Pop-Location
        $env:XDG_DATA_HOME, $env:PSModulePath, $env:HOME = $saved
    }

    It 'is found by its cmdlets in a folder repository, and works through Install-PSResource' {
        & (Join-Path $ProjectRoot build Package.ps1) 6>$null
        $repository = New-Item -ItemType Directory repository
        Copy-Item (Join-Path $ProjectRoot artifacts *.nupkg) $repository

        # PSResourceGet goes by HOME, where PowerShell itself goes by XDG_DATA_HOME.
        $env:HOME = $privateHome
        $findAndInstall = {
            $ErrorActionPreference = 'Stop'
            Register-PSResourceRepository Local $args[0] -Trusted
            (Find-PSResource -CommandName Invoke-PcStable -Repository Local).ParentResource.Tags
            Install-PSResource FastBns -Repository Local -Quiet
        }
        $tags = Invoke-Pwsh -CommandWithArgs "$findAndInstall" $repository
        $tags -like 'PSCommand_*' -replace 'PSCommand_' | Sort-Object | Should -Be ((Get-Command -Module FastBns).Name | Sort-Object)
        $tags | Should -Contain BayesianNetwork

        $output = Invoke-Pwsh -Command "$mainJob"
        $output[0..($output.Count - 3)] -join "`n" | Should -BeExactly $expected
        $output[-2] | Should -BeLike 'Learns the structure*'
        $output[-1] | Should -BeLike "$env:XDG_DATA_HOME*"
        Join-Path $output[-1] THIRD-PARTY-NOTICES.md | Should -Exist
    }

    It 'works from a clone, with assemblies precompiled for each platform, and also without them' -Skip:(-not $isCheckout) {
        git clone --quiet ([uri]::new($ProjectRoot).AbsoluteUri) clone
        $null = Invoke-Pwsh -File clone/build.ps1 Install -Runtime win-x64
        (Get-FileHash clone/lib/*/FastBns.Engine.dll).Hash | Select-Object -Unique | Should -HaveCount 2
        Remove-Item clone -Recurse -Force
        Get-ChildItem powershell/Modules/FastBns/*/lib | Get-ChildItem -Directory | Remove-Item -Recurse
        $output = Invoke-Pwsh -Command "$mainJob"
        $output[0..($output.Count - 3)] -join "`n" | Should -BeExactly $expected
        $output[-1] | Should -BeLike "$env:XDG_DATA_HOME*"
    }
}
