<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessFitField" class="vtkMeshlessFitField"
                 label="Meshless Fit Field">
      <Documentation short_help="Fits a field, and gives it as a model to save or to use.">
      A model shows the samples and carries the field. The filters that fit a field take one in
      place of samples. File &gt; Save Data writes it as a .mfield file.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>The samples.</Documentation>
      </InputProperty>

@summary_properties@
@scalars_properties@
@field_properties@
@values_properties@
      <Hints>
        <ShowInMenu category="Meshless"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
