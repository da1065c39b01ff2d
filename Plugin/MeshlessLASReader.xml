<ServerManagerConfiguration>
  <ProxyGroup name="internal_sources">
    <SourceProxy name="MeshlessLASReaderCore" class="vtkMeshlessLASReader">
@file_properties@

      <StringVectorProperty name="ClassChoices" information_only="1">
        <ArraySelectionInformationHelper attribute_name="Class"/>
      </StringVectorProperty>

      <StringVectorProperty name="ClassNames" label="Class Names" command="SetClassArrayStatus"
                            clean_command="ClearClassArrayStatuses" repeat_command="1"
                            number_of_elements="0" number_of_elements_per_command="2"
                            element_types="2 0" information_property="ClassChoices">
        <ArraySelectionDomain name="array_list">
          <RequiredProperties>
            <Property name="ClassChoices" function="ArrayList"/>
          </RequiredProperties>
        </ArraySelectionDomain>
        <Documentation>The classes to read, of those in the file.</Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="KeepWithheld" command="SetKeepWithheld" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Also reads the points that are flagged as not to be used.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Classes" command="AddClass" clean_command="ClearClasses"
                         repeat_command="1" number_of_elements="0"
                         number_of_elements_per_command="1" panel_visibility="advanced">
        <Documentation>The classes to read by their numbers, such as 2 for ground. None means
        all.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Stride" command="SetStride" number_of_elements="1"
                         default_values="1">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>Reads every n-th point of those classes.</Documentation>
      </IntVectorProperty>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <MeshlessSourceProxy name="MeshlessLASReader" class="vtkFileSeriesReader"
                         label="Meshless LAS Reader" si_class="vtkSIMetaReaderProxy"
                         file_name_method="SetFileName">
      <Documentation short_help="Reads LiDAR points from a LAS file.">
      Reads LAS 1.0 to 1.4, with an array for each attribute. Compressed LAZ files are read if the
      plugin was built with LASzip.
      </Documentation>

      <SubProxy>
        <Proxy name="Reader" proxygroup="internal_sources" proxyname="MeshlessLASReaderCore"/>
        <ExposedProperties>
          <Property name="ClassChoices"/>
          <Property name="ClassNames"/>
          <PropertyGroup label="Class Numbers" panel_visibility="advanced">
            <Property name="Classes"/>
          </PropertyGroup>
          <Property name="KeepWithheld"/>
          <Property name="Stride"/>
        </ExposedProperties>
      </SubProxy>

@series_properties@

      <Hints>
        <ReaderFactory extensions="laz LAZ" file_description="Compressed LAS point clouds"/>
        <MeshlessDisplay port="0" style="Samples"/>
      </Hints>
    </MeshlessSourceProxy>

    <!-- A twin that comes before GDAL's reader, which prints an error for a file that it is offered
         and cannot read: see MeshlessSamplesReader.xml. -->
    <MeshlessSourceProxy name="ASPRSMeshlessLASReader" label="Meshless LAS Reader (ASPRS)"
                         base_proxygroup="sources" base_proxyname="MeshlessLASReader"
                         class="vtkFileSeriesReader" si_class="vtkSIMetaReaderProxy"
                         file_name_method="SetFileName">
      <Hints>
        <ReaderFactory extensions="las LAS" file_description="LAS point clouds"/>
        <MeshlessDisplay port="0" style="Samples"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
