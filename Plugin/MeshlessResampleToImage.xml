<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <MeshlessSourceProxy name="MeshlessResampleToImage" class="vtkMeshlessResampleToImage"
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

@summary_properties@
@arrays_properties@
@resample_properties@
@image_properties@
      <IntVectorProperty name="Antialias" command="SetAntialias" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Smooths the field to the image's step, so that finer detail does not show as a
        false pattern. Use it to shrink an image.</Documentation>
      </IntVectorProperty>

@field_properties@
@values_properties@

      <Hints>
        <ShowInMenu category="Meshless"/>
        <Representation view="RenderView" type="MeshlessImageRepresentation"/>
        <RepresentationType view="RenderView" type="Valid Surface"/>
        <MeshlessDisplay port="0" style="Image"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
