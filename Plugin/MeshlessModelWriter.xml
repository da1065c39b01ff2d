<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <WriterProxy name="MeshlessModelWriter" class="vtkMeshlessModelWriter"
                 label="Meshless Model Writer" supports_parallel="1">
      <Documentation short_help="Writes a fitted field.">
      Writes a model from Meshless Fit Field or Meshless Adaptive Approximation. If that fails, an
      old file stays whole.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" panel_visibility="never">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
        <Documentation>The model.</Documentation>
      </InputProperty>

      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <Documentation>The .mfield file.</Documentation>
      </StringVectorProperty>

      <Hints>
        <WriterFactory extensions="mfield" file_description="Meshless models"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
