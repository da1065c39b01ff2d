<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <MeshlessSourceProxy name="MeshlessSurfaceReconstruction" class="vtkMeshlessSurfaceReconstruction"
                         label="Meshless Surface Reconstruction">
      <Documentation short_help="Builds a triangle mesh from a point cloud.">
      Builds the surface under a point cloud, with the cloud's arrays on it. Normals that are missing
      or inconsistent are repaired, and outliers left out. Small holes are filled, and open scans stay open. The default
      method is that of Ohtake, Belyaev and Seidel, 3D Scattered Data Approximation with Adaptive
      Compactly Supported Radial Basis Functions.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
@samples_properties@
        <Documentation>The samples.</Documentation>
      </InputProperty>

      <OutputPort index="0" name="Surface"/>
      <OutputPort index="1" name="Centers"/>
      <OutputPort index="2" name="Samples"/>
      <OutputPort index="3" name="Signed Distance"/>

@summary_properties@
@scan_properties@
      <IntVectorProperty name="Method" command="SetMethod" number_of_elements="1"
        default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Adaptive RBF"/>
          <Entry value="1" text="Moving Least Squares"/>
          <Entry value="2" text="Local RBF"/>
        </EnumerationDomain>
        <Documentation>Adaptive RBF is the most accurate. Moving Least Squares is smoother, and
        shrinks curved parts a little. Local RBF passes through every sample of confidence 1.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Resolution" command="SetResolution" number_of_elements="1"
        default_values="0"
                         panel_widget="meshless_automatic">
        <Documentation>Cells along the longest side, up to 2048. 0 follows the
        spacing.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="HoleSize" command="SetHoleSize" number_of_elements="1"
        default_values="3">
        <Documentation>The radius of the largest hole that is filled, in sample
        spacings. In a scan of lines or an outline it counts threefold.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="RemoveOutliers" command="SetRemoveOutliers" number_of_elements="1"
        default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Leaves out the points that lie on no surface.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeModel" command="SetComputeModel" number_of_elements="1"
        default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Fills the other outputs: the centers with their radii, the samples with their
        distances from the surface, and an image of that distance, whose contours are offsets.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="SamplingDimensions" command="SetSamplingDimensions"
        number_of_elements="3" default_values="100 100 100">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="ComputeModel"
                                   value="1"/>
        </Hints>
        <Documentation>The nodes of the image. An axis with one has it in the middle.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="SamplingMargin" command="SetSamplingMargin" number_of_elements="1"
        default_values="0.1">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="ComputeModel"
                                   value="1"/>
        </Hints>
        <Documentation>How far the image reaches past the surface, as a share of its
        diagonal.</Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="Confidence" command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" animateable="0" default_values="0;0;0;0;None"
                            default_values_delimiter=";" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="any_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>A point array that says how reliable each sample is, from 0 to 1.</Documentation>
        <Hints>
          <NoDefault/>
        </Hints>
      </StringVectorProperty>

      <DoubleVectorProperty name="Sparsity" command="SetSparsity" number_of_elements="1"
        default_values="2e-6" panel_visibility="advanced">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                                   value="0"/>
        </Hints>
        <Documentation>The paper's T_SA. More gives larger supports and a smoother
        surface.</Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="MinimumSupport" command="SetMinimumSupport" number_of_elements="1"
        default_values="0" panel_visibility="advanced">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                                   value="0"/>
        </Hints>
        <Documentation>The paper's sigma_min, as a share of the diagonal. 0 follows the spacing
        and the noise.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Detail" command="SetDetail" number_of_elements="1"
        default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                                   value="0"/>
        </Hints>
        <Documentation>Adds the detail that the local quadrics leave out.</Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Meshless"/>
        <View port="1" type="None"/>
        <View port="2" type="None"/>
        <View port="3" type="None"/>
        <MeshlessDisplay port="0" style="Values"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
