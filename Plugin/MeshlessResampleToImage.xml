<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessResampleToImage" class="vtkMeshlessResampleToImage"
                 label="Meshless Resample To Image">
      <Documentation short_help="Fits a smooth field to samples and evaluates it on a grid.">
      Fits a smooth field to the point and cell arrays of any data set, and evaluates it on a
      regular grid. It turns scattered measurements into a map or a volume, enlarges images, and
      fills in slices and gaps. vtkValidPointMask is 0 where no samples are around. The field data
      reports the kernel, the estimated error, and the samples that were skipped or merged.
      @shares@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
@samples_properties@
        <Documentation>The samples.</Documentation>
      </InputProperty>

@image_properties@
@field_properties@
@values_properties@
@resample_properties@

      <Hints>
        <ShowInMenu category="Meshless"/>
        <RepresentationType view="RenderView" type="Slice"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
