apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: slabwatch
spec:
  serviceName: slabwatch
  replicas: 2
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: slabwatch}
  template:
    metadata:
      labels: {app.kubernetes.io/name: slabwatch}
      # The alert rules know the service as job="slabwatch": relabel the job that these annotations give it.
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The service takes up to 25 s to commit and leave.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: slabwatch
          image: slabwatch
          args: [run, --config, /etc/slabwatch/slabwatch.yaml]
          env:
            # A restarted pod is the same member of the consumer group, and finds its state on its volume.
            - name: SLABWATCH_KAFKA_GROUP_INSTANCE_ID
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            # With no CPU limit, Java would count the node's cores.
            - name: SLABWATCH_THREADS
              value: "2"
          envFrom:
            - secretRef: {name: slabwatch, optional: true}
          ports:
            - {name: http, containerPort: 8080}
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: settings, mountPath: /etc/slabwatch, readOnly: true}
            - {name: tls, mountPath: /etc/slabwatch-tls, readOnly: true}
            # The compressors unpack their native libraries here.
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: settings
          configMap: {name: slabwatch}
        - name: tls
          secret: {secretName: slabwatch-tls, optional: true}
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
