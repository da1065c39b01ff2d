<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessFieldDesign" class="vtkMeshlessFieldDesign"
                 label="Meshless Field Design">
      <Documentation short_help="A smooth function on a mesh with chosen maxima, minima and saddles.">
      List the points' ids, or select them in a view and copy the selection, or choose a template
      array. Maxima get the value 1 and minima 0. The second output has all the critical points of
      the result; those that Euler's formula forced have IsRequested 0. After Patanè, Mesh-based and
      Meshless Design and Approximation of Scalar Functions.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>A surface mesh.</Documentation>
      </InputProperty>

@summary_properties@
      <OutputPort index="0" name="Surface"/>
      <OutputPort index="1" name="Critical Points"/>

      <IntVectorProperty name="Method" command="SetMethod" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Harmonic"/>
          <Entry value="1" text="Biharmonic"/>
          <Entry value="2" text="Least Squares"/>
          <Entry value="3" text="Gaussian"/>
          <Entry value="4" text="Cubic"/>
          <Entry value="5" text="Harmonic Kernel"/>
        </EnumerationDomain>
        <Documentation>Harmonic adds the fewest critical points, and Biharmonic is smoother. Least Squares
        lets them move. The last three are sums of kernels in space.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="RemoveExtraPoints" command="SetRemoveExtraPoints" number_of_elements="1"
                         default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Leaves no more critical points than Euler's formula forces, where the mesh has
        room for that. Off gives the method's plain solution.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Epsilon" command="SetEpsilon" number_of_elements="1"
                            default_values="0"
                            panel_widget="meshless_automatic">
        <Documentation>The weight of the constraints. 0 takes the corner of the L-curve, and the field
        data says what that is.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                                   values="2"/>
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="Maxima" command="AddMaximum" clean_command="ClearMaxima"
                         repeat_command="1" number_of_elements_per_command="1" number_of_elements="0">
        <Documentation>The ids of the maxima.</Documentation>
      </IntVectorProperty>

      <InputProperty name="MaximaSelection" command="SetInputConnection" port_index="1"
                     null_on_empty="1">
        <DataTypeDomain name="input_type">
          <DataType value="vtkSelection"/>
        </DataTypeDomain>
        <Documentation>More maxima, selected in a view.</Documentation>
        <Hints>
          <Optional/>
          <SelectionInput/>
        </Hints>
      </InputProperty>

      <IntVectorProperty name="Minima" command="AddMinimum" clean_command="ClearMinima"
                         repeat_command="1" number_of_elements_per_command="1" number_of_elements="0">
        <Documentation>The ids of the minima.</Documentation>
      </IntVectorProperty>

      <InputProperty name="MinimaSelection" command="SetInputConnection" port_index="2"
                     null_on_empty="1">
        <DataTypeDomain name="input_type">
          <DataType value="vtkSelection"/>
        </DataTypeDomain>
        <Documentation>More minima, selected in a view.</Documentation>
        <Hints>
          <Optional/>
          <SelectionInput/>
        </Hints>
      </InputProperty>

      <IntVectorProperty name="Saddles" command="AddSaddle" clean_command="ClearSaddles"
                         repeat_command="1" number_of_elements_per_command="1" number_of_elements="0">
        <Documentation>The ids of the saddles.</Documentation>
      </IntVectorProperty>

      <InputProperty name="SaddlesSelection" command="SetInputConnection" port_index="3"
                     null_on_empty="1">
        <DataTypeDomain name="input_type">
          <DataType value="vtkSelection"/>
        </DataTypeDomain>
        <Documentation>More saddles, selected in a view.</Documentation>
        <Hints>
          <Optional/>
          <SelectionInput/>
        </Hints>
      </InputProperty>

      <IntVectorProperty name="SaddleMultiplicities" command="AddSaddleMultiplicity" clean_command="ClearSaddleMultiplicities"
                         repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
                         panel_visibility="advanced">
        <Documentation>For the saddles in turn; the last holds for the rest.</Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Template" command="SetTemplate" number_of_elements="1"
                            default_values="None">
        <ArrayListDomain name="array_list" input_domain_name="any_array" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>A point array whose persistent critical points are taken if none is
        picked.</Documentation>
        <Hints>
          <NoDefault/>
        </Hints>
      </StringVectorProperty>

      <IntVectorProperty name="Component" command="SetComponent" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <Documentation>The component of a template that has several.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="PersistenceThreshold" command="SetPersistenceThreshold"
                            number_of_elements="1" default_values="-1" panel_visibility="advanced"
                            panel_widget="meshless_automatic">
        <Documentation>For the template, as a share of its range. -1 chooses it.</Documentation>
      </DoubleVectorProperty>

      <PropertyGroup label="Maxima">
        <Property name="Maxima"/>
        <Property name="MaximaSelection"/>
      </PropertyGroup>

      <PropertyGroup label="Minima">
        <Property name="Minima"/>
        <Property name="MinimaSelection"/>
      </PropertyGroup>

      <PropertyGroup label="Saddles">
        <Property name="Saddles"/>
        <Property name="SaddlesSelection"/>
      </PropertyGroup>

      <PropertyGroup label="Saddle Multiplicities">
        <Property name="SaddleMultiplicities"/>
      </PropertyGroup>

      <PropertyGroup label="Template">
        <Property name="Template"/>
        <Property name="Component"/>
        <Property name="PersistenceThreshold"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Meshless"/>
        <Representation port="1" view="RenderView" type="MeshlessPointsRepresentation"/>
        <RepresentationType port="1" view="RenderView" type="Spheres"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
