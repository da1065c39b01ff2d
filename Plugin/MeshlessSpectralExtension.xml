<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <MeshlessSourceProxy name="MeshlessSpectralExtension" class="vtkMeshlessSpectralExtension"
                         label="Meshless Spectral Extension">
      <Documentation short_help="Extends a function on a surface into the space around it.">
      Takes an array on a mesh or a point-sampled surface into the volume, with no tetrahedral mesh.
      It can first keep only the array's part along the lowest eigenfunctions. The output is an
      image, or the destination if there is one. Inside is 1 within a closed surface. After Patanè
      and Spagnuolo, Local Approximation of Scalar Functions on 3D Shapes and Volumetric Data.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>The surface.</Documentation>
      </InputProperty>

      <InputProperty name="DestinationMesh" command="SetInputConnection" port_index="1"
                     null_on_empty="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>Optional: the data set whose points get the values, instead of an
        image.</Documentation>
        <Hints>
          <Optional/>
        </Hints>
      </InputProperty>

@summary_properties@
<OutputPort index="0" name="Extension"/>
      <OutputPort index="1" name="Iso-surfaces"/>
      <OutputPort index="2" name="Shape"/>

@scalars_properties@

      <IntVectorProperty name="InsideOnly" command="SetInsideOnly" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Gives iso-surfaces that end at a closed surface, and that surface, on the other
        two outputs. The first is blanked outside it.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="NumberOfLevels" command="SetNumberOfLevels" number_of_elements="1"
                         default_values="9">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>About so many iso-surfaces, at round values.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="InsideOnly"
                                   value="1"/>
        </Hints>
      </IntVectorProperty>

      <IntVectorProperty name="Extension" command="SetExtension" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Local"/>
          <Entry value="1" text="Harmonic"/>
        </EnumerationDomain>
        <Documentation>Local interpolates the nearest values, with the Linear kernel unless another
        is named. Harmonic solves Laplace's equation on both sides of the surface.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="NumberOfEigenfunctions" command="SetNumberOfEigenfunctions"
                         label="Number Of Eigenfunctions" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>The array is first projected onto so many. 0 leaves it as it is. The field
        data says how much of its variance they keep.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ExtendEigenfunctions" command="SetExtendEigenfunctions"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Extends those eigenfunctions, or 10 of them, instead of the array. A surface
        without arrays always gets that.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="EigenfunctionNumber" command="SetEigenfunctionNumber"
                         number_of_elements="1" default_values="1" animateable="1">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>The one to colour by, from 0.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="ExtendEigenfunctions" value="1"/>
        </Hints>
      </IntVectorProperty>

      <IntVectorProperty name="HarmonicResolution" command="SetHarmonicResolution"
                         number_of_elements="1" default_values="0" panel_visibility="advanced"
                         panel_widget="meshless_automatic">
        <Documentation>The cells along the longest side of the grid on which the equation is solved.
        0 gives about a million in all.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Extension"
                                   value="1"/>
        </Hints>
      </IntVectorProperty>

@image_properties@
@derivatives_properties@
@laplacian_properties@
@field_properties@

      <Hints>
        <ShowInMenu category="Meshless"/>
        <RepresentationType port="0" view="RenderView" type="Slice"/>
        <MeshlessDisplay port="0" style="Extension"/>
        <MeshlessDisplay port="1" style="Levels"/>
        <MeshlessDisplay port="2" style="Shape"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
