<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <MeshlessSourceProxy name="MeshlessResampleWithDataset" class="vtkMeshlessResampleWithDataset"
                         label="Meshless Resample With Dataset">
      <Documentation short_help="Fits a smooth field to samples and evaluates it on another mesh.">
      Fits a smooth field to the point and cell arrays of the source, which needs no cells, and
      evaluates it at the points of the destination. vtkValidPointMask is 0 where no samples are around.
      The field data reports the kernel, the estimated error, and the samples that were skipped or
      merged.
      @shares@
      </Documentation>

      <InputProperty name="SourceDataArrays" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>The samples.</Documentation>
      </InputProperty>

      <InputProperty name="DestinationMesh" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkTable"/>
        </DataTypeDomain>
        <Documentation>The data set whose points get the values.</Documentation>
      </InputProperty>

@summary_properties@
@arrays_properties@
@resample_properties@
@field_properties@
@values_properties@

      <Hints>
        <ShowInMenu category="Meshless"/>
        <MeshlessDisplay port="0" style="Values"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
