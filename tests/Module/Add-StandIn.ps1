# Loads an empty assembly under a name, as if another module had brought it.
param([Reflection.AssemblyName] $Name)

$builder = [Reflection.Emit.PersistedAssemblyBuilder]::new($Name, [object].Assembly)
$null = $builder.DefineDynamicModule($Name.Name)
$builder.Save(($image = [IO.MemoryStream]::new()))
$null = [Runtime.Loader.AssemblyLoadContext]::Default.LoadFromStream([IO.MemoryStream]::new($image.ToArray()))
