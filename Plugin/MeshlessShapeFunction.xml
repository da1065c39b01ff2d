<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessShapeFunction" class="vtkMeshlessShapeFunction"
                 label="Meshless Shape Function">
      <Documentation short_help="Distances, harmonic fields and signatures on a mesh or a point-sampled surface.">
      Adds a function that the surface's shape defines. The input needs no cells. Select the source
      points in a view or list their ids; with neither, a tip of the shape is taken. After Patanè and
      Falcidieno, Defining, Contouring, and Visualizing Scalar Functions on Point-Sampled Surfaces.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>The surface.</Documentation>
      </InputProperty>

@summary_properties@
      <IntVectorProperty name="Function" command="SetFunction" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Geodesic Distance"/>
          <Entry value="1" text="Harmonic Field"/>
          <Entry value="2" text="Diffusion Distance"/>
          <Entry value="3" text="Biharmonic Distance"/>
          <Entry value="4" text="Heat Kernel Signature"/>
        </EnumerationDomain>
        <Documentation>Distances are to the nearest source. The signature needs none.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="SourcePoints" command="AddSourcePoint"
                         clean_command="ClearSourcePoints" repeat_command="1"
                            number_of_elements_per_command="1" number_of_elements="0">
        <Documentation>The ids of source points.</Documentation>
      </IntVectorProperty>

      <InputProperty name="Selection" command="SetInputConnection" port_index="1"
                     null_on_empty="1">
        <DataTypeDomain name="input_type">
          <DataType value="vtkSelection"/>
        </DataTypeDomain>
        <Documentation>More source points, selected in a view. They follow the listed ones, in the
        order of their ids.</Documentation>
        <Hints>
          <Optional/>
          <SelectionInput/>
        </Hints>
      </InputProperty>

      <DoubleVectorProperty name="SourceValues" command="AddSourceValue"
                            clean_command="ClearSourceValues" repeat_command="1"
                            number_of_elements_per_command="1" number_of_elements="0">
        <Documentation>The field's value at each source. With none, the first gets 0 and the others
        1; if there is no other, the farthest point does.</Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Source Values"/>
          </ShowComponentLabels>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Function"
                                   value="1"/>
        </Hints>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Time" command="SetTime" number_of_elements="1" default_values="0"
                            panel_widget="meshless_automatic">
        <Documentation>How long heat spreads, as an area. 0 chooses it, and the field data says
        what it chose.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Function"
                                   values="2 4"/>
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="NumberOfEigenfunctions" command="SetNumberOfEigenfunctions"
                         label="Number Of Eigenfunctions" number_of_elements="1"
                         default_values="100" panel_visibility="advanced">
        <IntRangeDomain name="range" min="2"/>
        <Documentation>The terms of the sum.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Function"
                                   values="2 3 4"/>
        </Hints>
      </IntVectorProperty>

      <PropertyGroup label="Source Points">
        <Property name="SourcePoints"/>
        <Property name="Selection"/>
        <Property name="SourceValues"/>
      </PropertyGroup>

@laplacian_properties@

      <Hints>
        <ShowInMenu category="Meshless"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
